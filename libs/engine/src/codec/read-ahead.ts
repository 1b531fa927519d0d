import { GrowableBuffer } from '../kernels/growable-buffer.js';
import type { SegmentFile } from './segment-file.js';
import { PAGE_BYTES, type Section } from './segment-format.js';

const READ_AHEAD_BYTES = 32 * PAGE_BYTES;

/** Reads one section from start to end, apart from the cache, which a single pass would only flush. */
export class ReadAhead {
  private readonly buffer = new GrowableBuffer();
  private start = 0;

  constructor(
    private readonly file: SegmentFile,
    private readonly section: Section,
    /** 0 suits scattered reads. */
    private readonly aheadBytes = READ_AHEAD_BYTES,
  ) {}

  /** `offset` counts from the start of the section. Gives a pointer that is valid until the next read. */
  read(offset: number, length: number): number {
    const from = this.section[0] + offset;
    if (from < this.start || from + length > this.start + this.buffer.length) {
      const end = Math.min(from + Math.max(length, this.aheadBytes), this.section[0] + this.section[1]);
      this.start = from - (from % PAGE_BYTES);
      this.buffer.length = this.file.pageEnd(end) - this.start;
      this.buffer.reserve(this.buffer.length);
      this.file.readPages(this.start, this.buffer.view());
    }
    return this.buffer.pointer + from - this.start;
  }

  readAll(): number {
    return this.read(0, this.section[1]);
  }

  release(): void {
    this.buffer.release();
  }
}
