import { IndexSearcher, parseQuery, Schema } from '@skerry/engine';
import { Segment } from '@skerry/engine/internal';
import { InProcessQueue } from '@skerry/queue';
import { Store, type LogEntry, type Manifest, type StoredIndex } from '@skerry/store';
import { ManualClock, MemoryStore, temporaryDirectory } from '@skerry/store/testing';
import { buildSegments } from '../batches/build-segments.js';
import { findMatches } from '../batches/find-matches.js';
import type { TextExtractor } from '../batches/read-files.js';
import { resolveVersions } from '../commit/resolve-versions.js';
import { Indexer } from '../indexer.js';
import { mergeFiles } from '../merge/merge-files.js';
import type { SegmentWork } from '../threads/segment-work.js';

export const inLine: SegmentWork = {
  build: async (task) => buildSegments(task),
  resolve: async (task) => resolveVersions(task),
  match: async (task) => findMatches(task),
  merge: async (task) => mergeFiles(task),
};

const noExtractor: TextExtractor = { extract: () => Promise.reject(new Error('This test has no files.')) };

export const SCHEMA = new Schema({ fields: { text: { type: 'text' }, n: { type: 'long' } } });

export function putting(...documents: (object | string)[]): LogEntry {
  const lines = documents.map((document) => (typeof document === 'string' ? document : JSON.stringify(document)));
  return { kind: 'documents', lines: Buffer.from(lines.join('\n')), count: lines.length };
}

export const deleting = (...ids: string[]): LogEntry => ({ kind: 'deletes', ids });

/** Processes that share one store, with the index `books`, and run only the jobs that a test hands them. */
export function cluster({ shards = 1, schema = SCHEMA, extractor = noExtractor, work = inLine } = {}) {
  const clock = new ManualClock();
  const contents = new Map<string, Uint8Array>();
  const start = async () => {
    const objects = new MemoryStore(contents);
    const store = await Store.open(objects, { directory: temporaryDirectory(), clock });
    const index = store.index(await store.catalog.define('books', () => schema, { shards }));
    const queue = new InProcessQueue({ attempts: 1, backoffMs: 0 });
    const warnings: string[] = [];
    const log = { warn: (_: unknown, message?: string) => void warnings.push(message!) };
    const indexer = new Indexer({ store, queue, work, extractor, log, keepGenerationsMs: 5 * 60_000 });
    const build = (sequence: number) => indexer.run({ type: 'build', index: index.uid, sequence });
    return {
      objects,
      store,
      index,
      queue,
      indexer,
      warnings,
      build,
      merge: (shard = 0) => indexer.run({ type: 'merge-small', index: index.uid, shard }),
      append: async (entry: LogEntry) => (await index.log.append(entry)).sequence,
      write: async (entry: LogEntry) => build((await index.log.append(entry)).sequence),
      documents: async (query?: string) => documentsIn(index, await index.manifests.latest(), query),
      failures: async () => index.failures(await index.manifests.latest()),
    };
  };
  return { clock, start };
}

/** The live documents that match, by id. */
export async function documentsIn(index: StoredIndex, manifest: Manifest, query = '*:*') {
  const leaves = [];
  try {
    for (const entry of manifest.segments) {
      const deletions = await index.files.deletions(entry);
      leaves.push({ deletions, segment: Segment.open({ path: await index.files.segmentPath(entry) }) });
    }
    const searcher = new IndexSearcher({ leaves });
    const { hits } = searcher.search(parseQuery(query, { schema: index.entry.schema }), { limit: 10_000 });
    return hits
      .map(({ place, doc }) => JSON.parse(searcher.leaf(place).segment.source(doc)))
      .sort((a, b) => (a.id < b.id ? -1 : 1));
  } finally {
    for (const { segment } of leaves) segment.close();
  }
}
