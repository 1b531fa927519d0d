import type { Rejection } from '@skerry/api';
import { joinBytes } from './join-bytes.js';

/** Records that have been told apart and not yet parsed. Plain data, for a worker thread. */
export interface RecordBatch {
  /** The records end to end, in UTF-8. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly lengths: readonly number[];
  /** The line on which each starts. */
  readonly lines: readonly number[];
  /** What was refused without being parsed. */
  readonly rejected: readonly Rejection[];
}

/** Gathers records that arrive in pieces. It never holds more of one than the limit on a record. */
export class RecordCollector {
  private pieces: Uint8Array[] = [];
  private lengths: number[] = [];
  private lines: number[] = [];
  private rejected: Rejection[] = [];
  private openPieces: Uint8Array[] = [];
  private openLength = 0;

  constructor(private readonly maxRecordBytes: number) {}

  /** Records and rejections since the last `take`. */
  get count(): number {
    return this.lines.length + this.rejected.length;
  }

  /** Adds to the open record. */
  append(piece: Uint8Array): void {
    this.openLength += piece.length;
    if (this.openLength <= this.maxRecordBytes) this.openPieces.push(piece);
    else this.openPieces = [];
  }

  /** Ends the open record, which started on `line`. */
  close(line: number): void {
    if (this.openLength > this.maxRecordBytes) {
      this.reject(line, `The record is larger than the limit of ${this.maxRecordBytes} bytes (--max-record-bytes).`);
    } else {
      for (const piece of this.openPieces) this.pieces.push(piece);
      this.lengths.push(this.openLength);
      this.lines.push(line);
    }
    this.openPieces = [];
    this.openLength = 0;
  }

  reject(line: number, detail: string): void {
    this.rejected.push({ line, detail });
  }

  /** Hands over the closed records. The open one stays. */
  take(): RecordBatch {
    const { pieces, lengths, lines, rejected } = this;
    this.pieces = [];
    this.lengths = [];
    this.lines = [];
    this.rejected = [];
    return { bytes: joinBytes(pieces), lengths, lines, rejected };
  }
}
