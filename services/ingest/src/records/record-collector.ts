import type { RejectedLine } from '@skerry/api';
import type { Table } from '../csv/table.js';
import { LINE_FEED } from './splitter.js';

/** Records that have been told apart and not yet parsed. Plain data, for a worker thread. */
export interface RecordBatch {
  /** The records in UTF-8, each followed by a line feed that its length does not count. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly lengths: readonly number[];
  /** The line on which each starts. */
  readonly lines: readonly number[];
  /** What was refused without being parsed. */
  readonly rejected: readonly RejectedLine[];
  /** Present if the records are rows of CSV. Otherwise they are JSON. */
  readonly table?: Table;
}

/** Steep, so that little is copied twice. Pages that are never written take no memory. */
const GROWTH = 16;
const MAX_SPARE_BYTES = 8 * 1024 * 1024;

/**
 * Gathers records that arrive in pieces, and never holds more of one than the limit on a record. Each piece is copied
 * as it comes, because joining a whole batch at once would hold up the event loop.
 */
export class RecordCollector {
  private bytes = new Uint8Array(0);
  private lengths: number[] = [];
  private lines: number[] = [];
  private rejected: RejectedLine[] = [];
  /** Where the open record starts in `bytes`. */
  private start = 0;
  private openLength = 0;

  constructor(private readonly maxRecordBytes: number) {}

  /** Records and rejections since the last `take`. */
  get count(): number {
    return this.lines.length + this.rejected.length;
  }

  /** Adds to the open record. */
  append(piece: Uint8Array): void {
    const at = this.start + this.openLength;
    this.openLength += piece.length;
    if (this.isTooLarge) return;
    this.makeRoom(at, piece.length);
    this.bytes.set(piece, at);
  }

  /** Ends the open record, which started on `line`. */
  close(line: number): void {
    if (this.isTooLarge) {
      this.reject(line, `The record is larger than the limit of ${this.maxRecordBytes} bytes (--max-record-bytes).`);
    } else {
      this.start += this.openLength;
      this.makeRoom(this.start, 1);
      this.bytes[this.start++] = LINE_FEED;
      this.lengths.push(this.openLength);
      this.lines.push(line);
    }
    this.openLength = 0;
  }

  reject(line: number, detail: string): void {
    this.rejected.push({ line, detail });
  }

  /** Hands over the closed records, with the memory that they are in. The open one stays. */
  take(): RecordBatch {
    const { bytes, start, lengths, lines, rejected } = this;
    const open = bytes.subarray(start, this.isTooLarge ? start : start + this.openLength);
    this.moveTo(open.length, open);
    this.start = 0;
    this.lengths = [];
    this.lines = [];
    this.rejected = [];
    return { bytes: bytes.subarray(0, start), lengths, lines, rejected };
  }

  private get isTooLarge(): boolean {
    return this.openLength > this.maxRecordBytes;
  }

  private makeRoom(at: number, length: number): void {
    const end = at + length;
    if (end > this.bytes.length) this.moveTo(Math.min(end * GROWTH, end + MAX_SPARE_BYTES), this.bytes.subarray(0, at));
  }

  private moveTo(capacity: number, kept: Uint8Array): void {
    // Filling megabytes with zeros would hold up the event loop too. Only what has been written is ever handed on.
    this.bytes = new Uint8Array(Buffer.allocUnsafeSlow(capacity).buffer);
    this.bytes.set(kept);
  }
}
