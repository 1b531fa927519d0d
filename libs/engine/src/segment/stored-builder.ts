import type { StoredEntry } from '../codec/segment-format.js';
import type { SegmentOutput } from '../codec/segment-output.js';
import { writeStored } from '../codec/stored-writer.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';

/** Keeps a new segment's records as they are, since compressing starts from a sample of all of them. */
export class StoredBuilder {
  private readonly bytes = new GrowableBuffer();
  /** Where each record starts, and where the last one ends. */
  private readonly starts = [0];

  get bytesUsed(): number {
    return this.bytes.length;
  }

  add(record: string | Uint8Array): void {
    const length = typeof record === 'string' ? Buffer.byteLength(record) : record.length;
    const at = this.bytes.tail(length);
    if (typeof record === 'string') heap.bytes.write(record, at, length);
    else heap.bytes.set(record, at);
    this.starts.push((this.bytes.length += length));
  }

  write(output: SegmentOutput): StoredEntry {
    const { bytes, starts } = this;
    return writeStored(output, {
      count: starts.length - 1,
      bytes: bytes.length,
      read: (doc) => ({ pointer: bytes.pointer + starts[doc], length: starts[doc + 1] - starts[doc] }),
    });
  }

  release(): void {
    this.bytes.release();
  }
}
