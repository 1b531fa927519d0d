import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { CachedFile, CacheEntry } from './range-cache.js';
import type { ReadAhead } from './read-ahead.js';
import { PAGE_BYTES, type StoredEntry } from './segment-format.js';

const BYTE_CODES = 256;

// Records do not go through the cache: hits are scattered, and would only push out postings.
const pages = new GrowableBuffer();
// The pages last read are kept, because small records that are read in order share them.
let pagesOf: StoredEntry | undefined;
let pagesStart = 0;
const decoded = new GrowableBuffer();

/** Reads what stored-writer.ts describes. */
export class StoredReader {
  private readonly codeCount: number;
  private table: CacheEntry | undefined;

  constructor(
    private readonly cache: CachedFile,
    readonly entry: StoredEntry,
  ) {
    this.codeCount = BYTE_CODES + entry.pairs[1] / 4;
  }

  text(doc: number): string {
    const { pointer, length } = this.record(doc);
    return heap.bytes.toString('utf8', pointer, pointer + length);
  }

  /** Valid until any reader's next call. `ahead`, over the records' section, makes reading in order faster. */
  record(doc: number, ahead?: ReadAhead): { pointer: number; length: number } {
    const ends = this.cache.peek(this.entry.ends[0], this.entry.ends[1]);
    const start = doc === 0 ? 0 : Math.floor(Number(kernels.columnValue(ends, doc - 1, 0)) / 2);
    const end = Number(kernels.columnValue(ends, doc, 0));
    const length = Math.floor(end / 2) - start;
    if (length === 0) return { pointer: 0, length };
    const pointer = ahead ? ahead.read(start, length) : this.readPages(this.entry.records[0] + start, length);
    if (end % 2 === 1) return { pointer, length };

    const table = this.loadTable();
    decoded.length = kernels.decodedSize(table, this.codeCount, pointer, length);
    kernels.decodePairs(table, this.codeCount, pointer, length, decoded.reserve(decoded.length));
    return decoded;
  }

  private readPages(offset: number, length: number): number {
    if (pagesOf !== this.entry || offset < pagesStart || offset + length > pagesStart + pages.length) {
      pagesOf = undefined;
      pagesStart = offset - (offset % PAGE_BYTES);
      pages.length = this.cache.file.pageEnd(offset + length) - pagesStart;
      pages.reserve(pages.length);
      this.cache.file.readPages(pagesStart, pages.view());
      pagesOf = this.entry;
    }
    return pages.pointer + offset - pagesStart;
  }

  private loadTable(): number {
    if (!this.table?.pointer) {
      const pairs = this.cache.file.read(...this.entry.pairs);
      const tableBytes = kernels.pairTableBytes(this.codeCount);
      this.table = this.cache.addDerived(tableBytes + pairs.length);
      heap.bytes.set(pairs, this.table.pointer + tableBytes);
      kernels.expandPairs(this.table.pointer + tableBytes, this.codeCount, this.table.pointer);
    }
    this.table.used = true;
    return this.table.pointer;
  }
}
