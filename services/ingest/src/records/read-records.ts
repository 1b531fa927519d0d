import { setImmediate } from 'node:timers/promises';
import { JsonSplitter } from './json-splitter.js';
import { LineSplitter } from './line-splitter.js';
import { type RecordBatch, RecordCollector } from './record-collector.js';
import type { Splitter } from './splitter.js';

export type RecordFormat = 'json' | 'json-lines';

/** A batch becomes a segment. Larger ones leave less to merge, and smaller ones take less memory. */
export const BATCH_BYTES = 4 * 1024 * 1024;
export const BATCH_RECORDS = 100_000;
/** Node would read megabytes from a quick sender in one turn of the event loop, while searches wait. */
const TURN_BYTES = 256 * 1024;
/** How much of a stream decides how it is split. */
const HEAD_BYTES = 64 * 1024;

/** An array of objects, a pretty-printed object, or lines that end in a bare carriage return. */
const NOT_JSON_LINES = /^\s*\[\s*[{\]]|^\s*\{[ \t\r]*\n\s*"|^[^\r\n]*\r[^\n]+$/;

/** Files are often named or sent as the wrong one of the two formats, so the first bytes have the last word. */
export function jsonSplitterFor(format: RecordFormat, head: Buffer, records: RecordCollector): Splitter {
  const isLines = format === 'json-lines' && !NOT_JSON_LINES.test(head.toString('latin1', 0, HEAD_BYTES));
  return isLines ? new LineSplitter(records) : new JsonSplitter(records);
}

/** The same stream, with a first chunk of at least `headBytes` unless the whole is shorter. */
export async function* withWholeHead(chunks: AsyncIterable<Buffer>, headBytes: number): AsyncIterable<Buffer> {
  const head: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    if (length >= headBytes) {
      yield chunk;
      continue;
    }
    head.push(chunk);
    length += chunk.length;
    if (length >= headBytes) yield Buffer.concat(head);
  }
  if (length < headBytes) yield Buffer.concat(head);
}

/** Cuts a UTF-8 stream into batches of records. It reads on only when asked for the next batch. */
export async function* splitIntoBatches(
  chunks: AsyncIterable<Buffer>,
  maxRecordBytes: number,
  splitterFor: (head: Buffer, records: RecordCollector) => Splitter,
): AsyncIterable<RecordBatch> {
  const records = new RecordCollector(maxRecordBytes);
  let splitter: Splitter | undefined;
  let bytesRead = 0;
  let bytesThisTurn = 0;
  for await (const chunk of chunks) {
    splitter ??= splitterFor(chunk, records);
    splitter.push(chunk);
    bytesRead += chunk.length;
    if ((bytesThisTurn += chunk.length) >= TURN_BYTES) {
      bytesThisTurn = 0;
      await setImmediate();
    }
    if (records.count >= BATCH_RECORDS || (records.count > 0 && bytesRead >= BATCH_BYTES)) {
      bytesRead = 0;
      yield records.take();
    }
  }
  splitter?.end();
  if (records.count > 0) yield records.take();
}

/** Cuts JSON or JSON Lines into batches. */
export function readRecords(
  chunks: AsyncIterable<Buffer>,
  format: RecordFormat,
  maxRecordBytes: number,
): AsyncIterable<RecordBatch> {
  return splitIntoBatches(withWholeHead(chunks, HEAD_BYTES), maxRecordBytes, (head, records) =>
    jsonSplitterFor(format, head, records),
  );
}
