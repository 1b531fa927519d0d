import type { Settings } from '@skerry/service';
import type { Collection, Found } from './collection.js';
import type { Asked, Route } from './request-path.js';
import { snippetsOf } from './snippets.js';
import { htmlOf, type TaggedText } from './tags.js';
import type { Translation } from './translate-query.js';

export interface Result {
  readonly id: string;
  readonly matches: readonly string[];
  readonly metadata: Found['metadata'];
}

/** Snippets are cut from whole texts, so only this much of a list is in memory at a time. */
const BATCH_DOCUMENTS = 100;
const BATCH_BYTES = 4 * 1024 * 1024;

const NO_TEXT: TaggedText = { text: '', tags: [] };

async function listInBatches(
  collection: Collection,
  query: Translation,
  most: number,
  take: (batch: Found[]) => Promise<void>,
): Promise<void> {
  const batch: Found[] = [];
  await collection.list(query, async (found) => {
    const bytes = batch.reduce((sum, other) => sum + other.bytes, found.bytes);
    if (batch.length === most || bytes > BATCH_BYTES) await take(batch.splice(0));
    batch.push(found);
  });
  await take(batch);
}

/** Gives `add` each element of a route's answer, and waits for it. */
export async function produceResults(
  route: Route,
  { id, query: text }: Asked,
  collection: Collection,
  settings: Settings,
  add: (result: Result) => Promise<void>,
): Promise<void> {
  const query = await collection.translate(text);
  if (!query) return id === undefined ? undefined : add({ id, matches: [], metadata: {} });
  if (route === 'search') return collection.list(query, ({ id, metadata }) => add({ id, matches: [], metadata }));

  const style = { className: settings.reindxrClass, raw: settings.rawHighlights };
  const addWithMatches = async (documents: Found[]): Promise<void> => {
    const texts = await collection.texts(documents, query);
    for (const { id, metadata } of documents) {
      const tagged = texts.get(id) ?? NO_TEXT;
      const parts = route === 'hl' ? [tagged] : snippetsOf(tagged);
      await add({ id, matches: parts.map((part) => htmlOf(part, style)), metadata });
    }
  };
  if (id === undefined) {
    return listInBatches(collection, query, Math.min(BATCH_DOCUMENTS, settings.maxLimit), addWithMatches);
  }
  const found = await collection.get(id);
  return found ? addWithMatches([found]) : add({ id, matches: [], metadata: {} });
}
