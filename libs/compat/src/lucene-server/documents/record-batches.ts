import { ApiError } from '@skerry/api';
import type { Lease } from '../protocol/lease.js';
import type { ByteReader } from '../protocol/byte-reader.js';
import type { Scanner } from './scanners.js';

/** Whole records, in a buffer of their own. */
export interface RecordBatch {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Where each ends. */
  readonly ends: readonly number[];
  /** How many bytes and records of the stream came before. */
  readonly offset: number;
  readonly index: number;
}

export interface Framing {
  readonly scanner: Scanner;
  /** Judges the bytes after the last whole record: true if they are one too, and else it may throw. */
  isRecord(rest: Buffer, offset: number): boolean;
}

/** Large enough that a message to a thread costs nothing beside it. */
const BATCH_BYTES = 512 << 10;
const BATCH_RECORDS = 16_384;
const PIECE_BYTES = 64 << 10;

/** Regroups a stream into batches. It holds one batch and one unfinished record at most, and `lease` knows how much. */
export async function* recordBatches(
  input: ByteReader,
  framing: Framing,
  maxRecordBytes: number,
  lease: Lease,
): AsyncGenerator<RecordBatch> {
  let buffer = Buffer.allocUnsafeSlow(0);
  let length = 0;
  let ends: number[] = [];
  let offset = 0;
  let index = 0;

  function moveTo(size: number, from: number): void {
    const moved = Buffer.allocUnsafeSlow(size);
    length = buffer.copy(moved, 0, from, length);
    buffer = moved;
  }
  function cut(): RecordBatch {
    const end = ends.at(-1)!;
    const batch = { bytes: buffer.subarray(0, end), ends, offset, index };
    moveTo(BATCH_BYTES + 2 * PIECE_BYTES, end);
    [offset, index, ends] = [offset + end, index + ends.length, []];
    return batch;
  }
  function checkSize(end: number): void {
    const start = ends.at(-1) ?? 0;
    if (end - start <= maxRecordBytes) return;
    const limit = `it is over ${maxRecordBytes} bytes (--max-record-bytes)`;
    throw new ApiError('too-large', `doc at offset ${offset + start}: ${limit}`);
  }

  try {
    for (let piece; (piece = await input.next(PIECE_BYTES));) {
      if (length + piece.length > buffer.length) {
        const size = Math.min(2 * (length + piece.length), BATCH_BYTES + maxRecordBytes + 2 * PIECE_BYTES);
        lease.resize(size);
        moveTo(size, 0);
      }
      for (const end of framing.scanner(piece)) {
        checkSize(length + end);
        ends.push(length + end);
      }
      length += piece.copy(buffer, length);
      checkSize(length);
      if ((ends.at(-1) ?? 0) < BATCH_BYTES && ends.length < BATCH_RECORDS) continue;
      yield cut();
      lease.resize(buffer.length);
    }
    const start = ends.at(-1) ?? 0;
    if (framing.isRecord(buffer.subarray(start, length), offset + start)) ends.push(length);
  } finally {
    // The records before a fault are added, as those of earlier batches were.
    if (ends.length > 0) yield { bytes: buffer.subarray(0, ends.at(-1)), ends, offset, index };
  }
}
