import type { CsvOptions } from '@skerry/api';
import type { Schema } from '@skerry/engine';
import { splitIntoBatches, jsonSplitterFor, withWholeHead } from '../records/read-records.js';
import type { RecordBatch } from '../records/record-collector.js';
import { withGuessedCharset } from './guessed-charset.js';
import { RowSplitter } from './row-splitter.js';
import { describeTable, refuseWorkbook, type Table } from './table.js';

export interface CsvRequest {
  readonly options: CsvOptions;
  /** The index's, whose fields' types come before what the cells suggest. */
  readonly schema: Schema;
  readonly hasCharset: boolean;
  readonly maxRecordBytes: number;
  readonly onNotice: (notice: string) => void;
}

/** How much of a file decides its layout and its columns' types. It is read on the event loop. */
const HEAD_BYTES = 256 * 1024;
const JSON_START = /^\s*(?:\[\s*)?\{\s*["}]|^\s*\[\s*\]\s*$/;

async function* unlessWorkbook(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let isFirst = true;
  for await (const chunk of chunks) {
    if (isFirst) refuseWorkbook(chunk);
    isFirst = false;
    yield chunk;
  }
}

/** Cuts CSV into batches of rows, each with the table by which another thread can read them. */
export async function* readCsv(body: AsyncIterable<Buffer>, request: CsvRequest): AsyncIterable<RecordBatch> {
  const { options, schema, hasCharset, maxRecordBytes, onNotice } = request;
  const onGuess = (charset: string): void =>
    onNotice(`The file is not UTF-8, and was read as ${charset}. If its letters are wrong, name its --charset.`);
  const chunks = hasCharset ? unlessWorkbook(body) : withGuessedCharset(unlessWorkbook(body), onGuess);

  let table: Table | undefined;
  const batches = splitIntoBatches(withWholeHead(chunks, HEAD_BYTES), maxRecordBytes, (head, records) => {
    // A pipe has no name to tell its format by.
    if (JSON_START.test(head.toString('latin1', 0, HEAD_BYTES))) return jsonSplitterFor('json', head, records);
    const described = describeTable(head.subarray(0, HEAD_BYTES), head.length < HEAD_BYTES, schema, options);
    described.notices.forEach(onNotice);
    ({ table } = described);
    return new RowSplitter(records, table.delimiter);
  });
  for await (const batch of batches) yield { ...batch, table };
}
