import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { rangeCache, type CachedFile, type CacheEntry } from './range-cache.js';
import type { ReadAhead } from './read-ahead.js';
import type { StoredEntry } from './segment-format.js';

const BYTE_CODES = 256;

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

  /** Valid until the next read of any file. `reader`, over the records' section, reads apart from the cache. */
  record(doc: number, reader?: ReadAhead): { pointer: number; length: number } {
    const ends = this.cache.peek(this.entry.ends[0], this.entry.ends[1]);
    const start = doc === 0 ? 0 : Math.floor(Number(kernels.columnValue(ends, doc - 1, 0)) / 2);
    const end = Number(kernels.columnValue(ends, doc, 0));
    const length = Math.floor(end / 2) - start;
    if (length === 0) return { pointer: 0, length };
    const table = end % 2 === 1 ? 0 : this.pinTable();
    const pointer = reader ? reader.read(start, length) : this.cache.glance(this.entry.records[0] + start, length);
    if (!table) return { pointer, length };

    decoded.length = kernels.decodedSize(table, this.codeCount, pointer, length);
    kernels.decodePairs(table, this.codeCount, pointer, length, decoded.reserve(decoded.length));
    return decoded;
  }

  private pinTable(): number {
    if (!this.table?.pointer) {
      const pairs = this.cache.file.read(...this.entry.pairs);
      const tableBytes = kernels.pairTableBytes(this.codeCount);
      this.table = this.cache.addDerived(tableBytes + pairs.length);
      heap.bytes.set(pairs, this.table.pointer + tableBytes);
      kernels.expandPairs(this.table.pointer + tableBytes, this.codeCount, this.table.pointer);
    }
    rangeCache.pin(this.table);
    return this.table.pointer;
  }
}
