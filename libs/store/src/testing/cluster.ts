import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from '@skerry/engine';
import { FileSink, prepareDocument, SegmentBuilder } from '@skerry/engine/internal';
import { GarbageCollector } from '../garbage-collector.js';
import type { ManifestContents, SegmentEntry } from '../manifests/manifest.js';
import { Store } from '../store.js';
import type { StoredIndex } from '../stored-index.js';
import { ManualClock } from './manual-clock.js';
import { MemoryStore } from './memory-store.js';
import { temporaryDirectory } from './temporary-directory.js';

export const KEEP_MINUTES = 5;

/** Two processes on one store, which has the index `books`. */
export async function twoProcesses() {
  const clock = new ManualClock();
  const contents = new Map<string, Uint8Array>();
  const start = async () => {
    const objects = new MemoryStore(contents);
    const store = await Store.open(objects, { directory: temporaryDirectory(), clock });
    const index = store.index(await store.catalog.define('books', (schema) => schema ?? new Schema()));
    const collector = new GarbageCollector(store, KEEP_MINUTES * 60_000);
    return { objects, store, index, collect: () => collector.collect() };
  };
  return { clock, start, a: await start(), b: await start() };
}

export const deleting = (...ids: string[]) => ({ kind: 'deletes', ids }) as const;

export async function commit(index: StoredIndex, change: Partial<ManifestContents> = {}) {
  const base = await index.manifests.latest();
  return (await index.manifests.commit(base, { ...base, ...change }))!;
}

/** The store never looks inside a segment, so any bytes will do. */
export async function uploadSegment(index: StoredIndex, maxDoc = 1): Promise<SegmentEntry> {
  const path = join(temporaryDirectory(), 'segment');
  writeFileSync(path, 'bytes');
  return { name: await index.files.putSegment(path), shard: 0, sequence: 1, maxDoc, bytes: 5, deleted: 0 };
}

/** A real segment, of documents that have only their ids. */
export async function uploadDocuments(index: StoredIndex, ids: string[], sequence = 1): Promise<SegmentEntry> {
  const path = join(temporaryDirectory(), 'segment');
  const [builder, sink] = [new SegmentBuilder(), new FileSink(path)];
  for (const id of ids) builder.add(prepareDocument(new Schema(), { id }), sequence);
  const { maxDoc, bytes } = builder.finish(sink);
  builder.close();
  sink.close();
  return { name: await index.files.putSegment(path), shard: 0, sequence, maxDoc, bytes, deleted: 0 };
}
