import { rangeCache, type CacheEntry } from '../codec/range-cache.js';
import { heap } from '../kernels/heap.js';
import { allocateForLeaf } from '../search/workspace.js';
import type { Segment } from '../segment/segment.js';

/** Counted against the cache's limit for each entry, so that tiny tables cannot fill the heap with keys. */
const ENTRY_OVERHEAD = 256;

const tables = new WeakMap<Segment, Map<string, CacheEntry>>();

/** Gives where some bytes that are worked out from a segment lie, until the workspace starts another leaf. */
export type Table = () => number;

/** A table in the thread's cache. It is built again if it has been evicted. */
export function cachedTable(segment: Segment, key: string, build: () => ArrayBufferView): Table {
  const known = tables.get(segment) ?? new Map<string, CacheEntry>();
  tables.set(segment, known);
  return () => {
    let entry = known.get(key);
    if (!entry) {
      const contents = build();
      entry = segment.cache.addDerived(contents.byteLength + key.length + ENTRY_OVERHEAD, () => known.delete(key));
      copyTo(entry.pointer, contents);
      known.set(key, entry);
    }
    rangeCache.pin(entry);
    return entry.pointer;
  };
}

export function hasCachedTable(segment: Segment, key: string): boolean {
  return tables.get(segment)?.has(key) ?? false;
}

/** Gives zeros that last until the workspace starts another leaf. */
export function zeroedForLeaf(bytes: number): number {
  const pointer = allocateForLeaf(bytes);
  heap.bytes.fill(0, pointer, pointer + bytes);
  return pointer;
}

/** Copies bytes into memory that lasts until the workspace starts another leaf. */
export function copyForLeaf(contents: ArrayBufferView): number {
  return copyTo(allocateForLeaf(contents.byteLength), contents);
}

function copyTo(pointer: number, { buffer, byteOffset, byteLength }: ArrayBufferView): number {
  heap.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), pointer);
  return pointer;
}
