import { heap } from './heap.js';

const FIRST_CAPACITY = 256;

/** A region of the kernels' memory that grows on demand and keeps its contents. Growing may move it. */
export class GrowableBuffer {
  pointer = heap.allocate(FIRST_CAPACITY);
  /** Bytes in use, for callers that append. */
  length = 0;
  private capacity = FIRST_CAPACITY;

  /** Makes room for `bytes` in all, and gives the start of the buffer. */
  reserve(bytes: number): number {
    if (bytes > this.capacity) {
      const capacity = Math.max(bytes, this.capacity + (this.capacity >> 1));
      this.pointer = heap.reallocate(this.pointer, capacity);
      this.capacity = capacity;
    }
    return this.pointer;
  }

  /** Makes room for `bytes` more, and gives where they go. The caller adds what it wrote to `length`. */
  tail(bytes: number): number {
    return this.reserve(this.length + bytes) + this.length;
  }

  pushInt64(value: bigint): void {
    const at = this.tail(8);
    heap.i64[at >> 3] = value;
    this.length += 8;
  }

  /** Replaces the contents with `text` as UTF-8, and gives their start. */
  setText(text: string): number {
    const start = this.reserve(text.length < 65_536 ? text.length * 3 : Buffer.byteLength(text));
    this.length = text.length <= 24 && writeAscii(text, start) ? text.length : heap.bytes.write(text, start);
    return start;
  }

  /** Valid until the next allocation. */
  view(): Buffer {
    return heap.view(this.pointer, this.length);
  }

  release(): void {
    heap.release(this.pointer);
  }
}

/** For a short word, a loop costs less than a call into Node. */
function writeAscii(text: string, start: number): boolean {
  const { bytes } = heap;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7f) return false;
    bytes[start + i] = code;
  }
  return true;
}
