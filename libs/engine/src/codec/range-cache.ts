// Kernels can read only their own memory, and Node cannot map files. So each thread copies the pages that its
// searches need into that memory, and keeps a bounded amount of them.
import { heap } from '../kernels/heap.js';
import type { SegmentFile } from './segment-file.js';
import { PAGE_BYTES, type Section } from './segment-format.js';

/** A run of bytes in the kernels' memory. Its pointer is 0 once it has been evicted. */
export interface CacheEntry {
  pointer: number;
  readonly bytes: number;
  /** Whether it was read since the clock hand last passed. */
  used: boolean;
  /** It cannot be evicted while this is the cache's epoch. */
  pinnedIn: number;
  /** Its place in the clock. */
  slot: number;
  readonly onEvict?: () => void;
}

/** Evicts by the clock algorithm. What one search has pinned may take it past its limit until the next. */
class RangeCache {
  limit = 256 * 2 ** 20;
  bytes = 0;
  private readonly entries: CacheEntry[] = [];
  private hand = 0;
  private epoch = 0;

  /** Gives an entry whose memory the caller fills. */
  add(bytes: number, onEvict?: () => void): CacheEntry {
    this.shrinkTo(this.limit - bytes);
    const entry = {
      pointer: heap.allocate(bytes),
      bytes,
      used: true,
      pinnedIn: -1,
      slot: this.entries.length,
      onEvict,
    };
    this.entries.push(entry);
    this.bytes += bytes;
    return entry;
  }

  pin(entry: CacheEntry): void {
    entry.used = true;
    entry.pinnedIn = this.epoch;
  }

  unpinAll(): void {
    this.epoch++;
  }

  evict(entry: CacheEntry): void {
    const last = this.entries.pop()!;
    if (last !== entry) {
      this.entries[entry.slot] = last;
      last.slot = entry.slot;
    }
    this.bytes -= entry.bytes;
    heap.release(entry.pointer);
    entry.pointer = 0;
    entry.onEvict?.();
  }

  private shrinkTo(bytes: number): void {
    for (let steps = this.entries.length * 2; this.bytes > bytes && steps > 0 && this.entries.length > 0; steps--) {
      this.hand = (this.hand + 1) % this.entries.length;
      const entry = this.entries[this.hand];
      if (entry.pinnedIn === this.epoch) continue;
      if (entry.used) entry.used = false;
      else this.evict(entry);
    }
  }
}

export const rangeCache = new RangeCache();

/** Sets how many bytes of segments this thread keeps in memory. The default is 256 MB. */
export function setCacheLimit(bytes: number): void {
  rangeCache.limit = bytes;
}

const GROUP_SHIFT = 9;
const GROUP_PAGES = 1 << GROUP_SHIFT;

const pageOf = (offset: number): number => (offset / PAGE_BYTES) | 0;

/** One file's share of the cache. */
export class CachedFile {
  /**
   * By first page, in groups that are made as they are needed: a `Map` took a tenth of a search's time. A longer run
   * replaces a shorter one, which lives on until it is evicted.
   */
  private readonly runs: ((CacheEntry | undefined)[] | undefined)[] = [];
  private readonly entries = new Set<CacheEntry>();

  constructor(readonly file: SegmentFile) {}

  /** Gives a pointer that is valid until the next read of any file. */
  peek(offset: number, length: number): number {
    const entry = this.entryFor(offset, length);
    entry.used = true;
    return entry.pointer + (offset & (PAGE_BYTES - 1));
  }

  /** Like `peek`, for what is seldom read twice. Unless it is, it goes before anything else that is in use. */
  glance(offset: number, length: number): number {
    const cached = this.runAt(pageOf(offset));
    const entry = this.entryFor(offset, length);
    entry.used = entry === cached;
    return entry.pointer + (offset & (PAGE_BYTES - 1));
  }

  /** Gives a pointer that is valid until `unpinAll`. */
  pin(offset: number, length: number): number {
    const entry = this.entryFor(offset, length);
    rangeCache.pin(entry);
    return entry.pointer + (offset & (PAGE_BYTES - 1));
  }

  pinSection(section: Section): number {
    return this.pin(section[0], section[1]);
  }

  /** Gives room for something made from the file. It is evicted like the file's pages, and goes when the file closes. */
  addDerived(bytes: number, onEvict?: () => void): CacheEntry {
    const entry = rangeCache.add(bytes, () => {
      this.entries.delete(entry);
      onEvict?.();
    });
    this.entries.add(entry);
    return entry;
  }

  close(): void {
    for (const entry of this.entries) rangeCache.evict(entry);
    this.file.close();
  }

  private runAt(page: number): CacheEntry | undefined {
    return this.runs[page >> GROUP_SHIFT]?.[page & (GROUP_PAGES - 1)];
  }

  private setRun(page: number, entry: CacheEntry | undefined): void {
    const group = (this.runs[page >> GROUP_SHIFT] ??= new Array<CacheEntry | undefined>(GROUP_PAGES));
    group[page & (GROUP_PAGES - 1)] = entry;
  }

  private entryFor(offset: number, length: number): CacheEntry {
    const page = pageOf(offset);
    const entry = this.runAt(page);
    return entry && page * PAGE_BYTES + entry.bytes >= offset + length ? entry : this.load(page, offset + length);
  }

  private load(page: number, end: number): CacheEntry {
    const start = page * PAGE_BYTES;
    const entry = this.addDerived(this.file.pageEnd(end) - start, () => {
      if (this.runAt(page) === entry) this.setRun(page, undefined);
    });
    try {
      this.file.readPages(start, heap.view(entry.pointer, entry.bytes));
    } catch (error) {
      rangeCache.evict(entry);
      throw error;
    }
    this.setRun(page, entry);
    return entry;
  }
}
