import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { EngineError } from '../errors.js';
import {
  FOOTER_BYTES,
  HEADER_BYTES,
  PAGE_BYTES,
  SEGMENT_MAGIC,
  SEGMENT_VERSION,
  type TableOfContents,
} from './segment-format.js';

/** With a `descriptor`, the file is read through it, even if the path has gone. Its owner must keep it open. */
export type SegmentSource = { readonly path: string; readonly descriptor?: number } | { readonly bytes: Uint8Array };

/** A file descriptor or the bytes themselves. Undefined once closed. */
type Handle = number | Uint8Array | undefined;

const VERIFY_BYTES = 256 * PAGE_BYTES;

/** Reads a segment's body, and checks every page that it hands out. */
export class SegmentFile {
  readonly name: string;
  readonly size: number;
  readonly contents: TableOfContents;
  private readonly bodyBytes: number;
  private readonly checksums: Buffer;
  private handle: Handle;

  constructor(private readonly source: SegmentSource) {
    this.name = 'path' in source ? source.path : 'in memory';
    this.handle = 'path' in source ? (source.descriptor ?? openSync(source.path, 'r')) : source.bytes;
    try {
      this.size = typeof this.handle === 'number' ? fstatSync(this.handle).size : this.handle.length;
      this.checkHeader();
      const footer = this.readUnchecked(this.size - FOOTER_BYTES, FOOTER_BYTES);
      this.bodyBytes = footer.readDoubleLE(0);
      this.checksums = this.readChecksums(footer.readUInt32LE(12));
      const contentsBytes = footer.readUInt32LE(8);
      this.contents = JSON.parse(
        this.read(this.bodyBytes - contentsBytes, contentsBytes).toString(),
      ) as TableOfContents;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** How another thread can open this very file, as long as it stays open here. */
  get sharedSource(): SegmentSource {
    return typeof this.handle === 'number' ? { path: this.name, descriptor: this.handle } : this.source;
  }

  /** Where the last of the pages that hold the bytes before `end` ends. */
  pageEnd(end: number): number {
    return Math.min(Math.ceil(end / PAGE_BYTES) * PAGE_BYTES, this.bodyBytes);
  }

  /** Fills `target` with whole pages, from the one that starts at `offset`. */
  readPages(offset: number, target: Uint8Array): void {
    try {
      this.readChecked(offset, target, this.handle);
    } catch (error) {
      if (!this.readByPath(offset, target)) throw error;
    }
  }

  read(offset: number, length: number): Buffer {
    const start = offset - (offset % PAGE_BYTES);
    const pages = Buffer.allocUnsafeSlow(this.pageEnd(offset + length) - start);
    this.readPages(start, pages);
    return pages.subarray(offset - start, offset - start + length);
  }

  verify(): void {
    const buffer = Buffer.allocUnsafeSlow(Math.min(VERIFY_BYTES, this.bodyBytes));
    for (let at = 0; at < this.bodyBytes; at += VERIFY_BYTES)
      this.readPages(at, buffer.subarray(0, this.bodyBytes - at));
  }

  close(): void {
    const isBorrowed = 'path' in this.source && this.source.descriptor !== undefined;
    if (typeof this.handle === 'number' && !isBorrowed) closeSync(this.handle);
    this.handle = undefined;
  }

  private readChecked(offset: number, target: Uint8Array, handle: Handle): void {
    this.fill(offset, target, handle);
    for (let at = 0; at < target.length; at += PAGE_BYTES) {
      const expected = this.checksums.readUInt32LE(((offset + at) / PAGE_BYTES) * 4);
      if (crc32(target.subarray(at, at + PAGE_BYTES)) !== expected) {
        throw this.damaged(`the page at byte ${offset + at} fails its checksum`);
      }
    }
  }

  /**
   * A damaged file may have been removed and a sound copy put in its place, which the open descriptor never shows.
   * The pages are held to the checksums that were read at first, so no other file can pass for it.
   */
  private readByPath(offset: number, target: Uint8Array): boolean {
    if (typeof this.handle !== 'number') return false;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.name, 'r');
      this.readChecked(offset, target, descriptor);
      return true;
    } catch {
      return false;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }

  private checkHeader(): void {
    if (this.size < HEADER_BYTES + FOOTER_BYTES) throw this.damaged(`it has only ${this.size} bytes`);
    const header = this.readUnchecked(0, HEADER_BYTES);
    if (header.toString('latin1', 0, 4) !== SEGMENT_MAGIC) throw this.damaged('it does not start as a segment does');
    const version = header.readUInt32LE(4);
    if (version !== SEGMENT_VERSION) {
      throw new EngineError(
        'unsupported-format',
        `The segment ${this.name} has format ${version}, and this release of skerry reads format ${SEGMENT_VERSION}.`,
      );
    }
  }

  private readChecksums(expected: number): Buffer {
    const checksumBytes = Math.ceil(this.bodyBytes / PAGE_BYTES) * 4;
    if (!Number.isInteger(this.bodyBytes) || this.bodyBytes + checksumBytes + FOOTER_BYTES !== this.size) {
      throw this.damaged('it is not the size that its footer gives, so it may have been cut short');
    }
    const trailer = this.readUnchecked(this.bodyBytes, checksumBytes + FOOTER_BYTES - 4);
    if (crc32(trailer) !== expected) throw this.damaged('its footer fails its checksum');
    return trailer;
  }

  private readUnchecked(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafeSlow(length);
    this.fill(offset, bytes, this.handle);
    return bytes;
  }

  private fill(offset: number, target: Uint8Array, handle: Handle): void {
    if (handle === undefined) throw new EngineError('closed', `The segment ${this.name} is closed.`);
    if (typeof handle !== 'number') return target.set(handle.subarray(offset, offset + target.length));
    for (let done = 0; done < target.length;) {
      const read = readSync(handle, target, done, target.length - done, offset + done);
      if (read === 0) throw this.damaged(`it ends at byte ${offset + done}, too early`);
      done += read;
    }
  }

  private damaged(how: string): EngineError {
    return new EngineError('corrupt-index', `The segment ${this.name} is damaged: ${how}.`);
  }
}
