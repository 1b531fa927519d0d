import { crc32 } from 'node:zlib';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { ByteSink } from './byte-sink.js';
import {
  FOOTER_BYTES,
  HEADER_BYTES,
  PAGE_BYTES,
  SEGMENT_MAGIC,
  SEGMENT_VERSION,
  type Section,
  type TableOfContents,
} from './segment-format.js';

const BUFFER_BYTES = 64 * PAGE_BYTES;
const PADDING = new Uint8Array(8);

/** Writes the frame that segment-format.ts describes, around the sections that it is given. */
export class SegmentOutput {
  position = 0;
  private readonly buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  private readonly checksums: number[] = [];

  constructor(private readonly sink: ByteSink) {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(SEGMENT_VERSION, header.write(SEGMENT_MAGIC));
    this.write(header);
  }

  /** Gives the offset at which the section starts. */
  startSection(): number {
    this.write(PADDING.subarray(0, -this.position & 7));
    return this.position;
  }

  sectionSince(offset: number): Section {
    return [offset, this.position - offset];
  }

  writeSection(bytes: Uint8Array): Section {
    const offset = this.startSection();
    this.write(bytes);
    return this.sectionSince(offset);
  }

  write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const filled = this.position % BUFFER_BYTES;
      const part = bytes.subarray(done, done + BUFFER_BYTES - filled);
      this.buffer.set(part, filled);
      done += part.length;
      this.position += part.length;
      if (filled + part.length === BUFFER_BYTES) this.flush(BUFFER_BYTES);
    }
  }

  /** Gives the size of the file. */
  finish(contents: TableOfContents): number {
    const [, contentsBytes] = this.writeSection(Buffer.from(JSON.stringify(contents)));
    this.flush(this.position % BUFFER_BYTES);

    const trailer = Buffer.alloc(this.checksums.length * 4 + FOOTER_BYTES);
    let at = 0;
    for (const checksum of this.checksums) at = trailer.writeUInt32LE(checksum, at);
    at = trailer.writeDoubleLE(this.position, at);
    at = trailer.writeUInt32LE(contentsBytes, at);
    trailer.writeUInt32LE(crc32(trailer.subarray(0, at)), at);
    this.sink.write(trailer);
    return this.position + trailer.length;
  }

  private flush(length: number): void {
    const bytes = this.buffer.subarray(0, length);
    for (let at = 0; at < length; at += PAGE_BYTES) this.checksums.push(crc32(bytes.subarray(at, at + PAGE_BYTES)));
    this.sink.write(bytes);
  }
}

/** The contents of one of the kernels' byte lists. Valid until the next allocation. */
export function listView(list: number): Uint8Array {
  heap.refresh();
  return heap.view(kernels.listBytes(list), kernels.listLength(list));
}
