import {
  type IndexClient,
  type SearchRequest,
  type SearchResponse,
  type SkerryClient,
  SkerryError,
} from '@skerry/client';
import { colorsFor } from '../terminal/colors.js';
import { printable } from '../terminal/printable.js';
import { counted, shellWord } from '../terminal/wording.js';
import { connect, printJson } from './connect.js';
import { type Invocation, nextCommand } from './invocation.js';
import { renderResults } from './search-output.js';

const DEFAULT_INDEX = 'files';
const LISTED_INDEXES = 5;
/** To Lucene's syntax, the end of a question is a wildcard. */
const QUESTION = /\?\s*$/;

export interface SearchOptions {
  readonly limit: number;
  readonly sort?: string;
  readonly syntax?: 'lucene' | 'simple';
}

const isAboutQuery = (error: unknown): error is SkerryError =>
  error instanceof SkerryError && (error.code === 'query-syntax' || error.code === 'invalid-query');

async function withFaultShown({ message, position }: SkerryError, query: string): Promise<string> {
  if (position === undefined) return printable(message);
  // Loaded only now: measuring the width of text takes large tables.
  const { withCaret } = await import('./caret.js');
  return `${printable(message)}\n${withCaret(query, position)}`;
}

/** What is not Lucene's syntax was probably never meant to be, so it is searched as words. */
async function searchForgivingly(index: IndexClient, request: SearchRequest, query: string): Promise<SearchResponse> {
  const asWords = () => index.search({ ...request, syntax: 'simple' });
  try {
    const response = await index.search(request);
    return response.total === 0 && QUESTION.test(query) ? await asWords() : response;
  } catch (error) {
    if (!isAboutQuery(error)) throw error;
    const response = await asWords();
    const { dim } = colorsFor(process.stderr);
    console.error(dim(`${await withFaultShown(error, query)}\nSearching for its words instead.\n`));
    return response;
  }
}

async function adviseOnNothing(client: SkerryClient, index: IndexClient, query: string, invocation: Invocation) {
  const isChosen = invocation.index !== undefined;
  // The advice is a favour, so a query or an index that can have none is no failure.
  const [indexes, spelling] = await Promise.all([
    client.indexes(),
    index.suggest({ type: 'spelling', text: query, limit: 1 }).catch(() => undefined),
  ]);
  const pending = indexes.find(({ name }) => name === index.name)?.pending ?? 0;
  console.log(pending > 0 ? `No results yet: ${counted(pending, 'change')} still to be indexed.` : 'No results.');
  const correction = spelling?.suggestions[0]?.text;
  if (correction !== undefined && correction !== query) {
    const sameIndex = isChosen ? ['--index', index.name] : [];
    console.error(`Did you mean: ${nextCommand(invocation, 'search', correction, ...sameIndex)}`);
  }
  const others = indexes.filter(({ name }) => name !== index.name).slice(0, LISTED_INDEXES);
  if (isChosen || others.length === 0) return;
  console.error(`--index chooses another index: ${printable(others.map(({ name }) => shellWord(name)).join(', '))}`);
}

/** `skerry search`. */
export async function search(query: string, options: SearchOptions, invocation: Invocation): Promise<void> {
  const { limit, sort, syntax } = options;
  const client = connect(invocation);
  const index = client.index(invocation.index ?? DEFAULT_INDEX);
  const request: SearchRequest = {
    query,
    syntax,
    limit,
    sort: sort?.split(','),
    scores: sort === undefined ? undefined : true,
    count: true,
    highlight: true,
    // A file's id says enough about it. Another document's may be a random number.
    return: index.name === DEFAULT_INDEX && !invocation.json ? ['title'] : undefined,
  };
  // A script would not read the note that its query was taken otherwise.
  const isStrict = invocation.json || syntax !== undefined;
  const searching = isStrict ? index.search(request) : searchForgivingly(index, request, query);
  const response = await searching.catch(async (error: unknown) => {
    if (isAboutQuery(error)) error.message = await withFaultShown(error, query);
    throw error;
  });

  const { stdout } = process;
  if (invocation.json) printJson(response);
  else if (response.total > 0) console.log(renderResults(response, colorsFor(stdout), stdout.columns || Infinity));
  else await adviseOnNothing(client, index, query, invocation);
}
