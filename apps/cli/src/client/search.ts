import type { IndexStatus, SearchInput, SearchResponse } from '@skerry/api';
import { type ClientSettings, UserError } from '@skerry/service/startup';
import { colorsFor } from '../terminal/colors.js';
import { printableJson } from '../terminal/printable.js';
import { counted } from '../terminal/wording.js';
import { Connection, indexPath, Refusal } from './connection.js';
import { renderResults } from './search-output.js';

const DEFAULT_INDEX = 'files';

async function pointAtFault(error: unknown, query: string): Promise<never> {
  if (!(error instanceof Refusal) || error.problem.position === undefined) throw error;
  // Loaded only now: measuring the width of text takes large tables.
  const { withCaret } = await import('./caret.js');
  throw new UserError(`${error.message}\n${withCaret(query, error.problem.position)}`);
}

/** `skerry search`. */
export async function search(query: string, limit: number, settings: ClientSettings): Promise<void> {
  const connection = new Connection(settings);
  const path = indexPath(settings.index ?? DEFAULT_INDEX);
  const request: SearchInput = {
    query,
    limit,
    count: true,
    highlight: true,
    return: settings.json ? undefined : ['title'],
  };
  const { value, json } = await connection
    .call<SearchResponse>('POST', `${path}/search`, { type: 'application/json', content: JSON.stringify(request) })
    .catch((error: unknown) => pointAtFault(error, query));

  if (settings.json) return console.log(printableJson(json));
  if (value.total > 0) return console.log(renderResults(value, colorsFor(process.stdout)));
  const { pending = 0 } = (await connection.call<IndexStatus>('GET', path)).value;
  console.log(pending > 0 ? `No results yet: ${counted(pending, 'change')} still to be indexed.` : 'No results.');
}
