import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { CachedFile } from './range-cache.js';
import { PAGE_BYTES, type Section } from './segment-format.js';

const HASH_BYTES = 8;

const utf8 = new GrowableBuffer();
const places = new GrowableBuffer();

/** Reads what assembly/codec/id-filter.ts describes. */
export class IdFilter {
  constructor(
    private readonly cache: CachedFile,
    private readonly section: Section,
  ) {}

  mayHold(id: string): boolean {
    return this.passes(kernels.hashId(utf8.setText(id), utf8.length));
  }

  /** Of a list of what the kernels' `hashId` gave, the places of the ids that the segment may hold. */
  sift(hashes: GrowableBuffer): Int32Array {
    const [offset, bytes] = this.section;
    const count = hashes.length / HASH_BYTES;
    // A few ids touch only a few of a large filter's pages.
    if (count * PAGE_BYTES < bytes) {
      const all = Int32Array.from({ length: count }, (_, place) => place);
      return all.filter((place) => this.passes(heap.i64[hashes.pointer / HASH_BYTES + place]));
    }
    const out = places.reserve(count * 4);
    const passed = kernels.siftIds(this.cache.peek(offset, bytes), bytes, hashes.pointer, count, out);
    return heap.i32.slice(out >> 2, (out >> 2) + passed);
  }

  private passes(hash: bigint): boolean {
    const [offset, bytes] = this.section;
    return Boolean(kernels.wordMayHold(this.cache.peek(offset + kernels.idWordOffset(hash, bytes), 8), hash));
  }
}
