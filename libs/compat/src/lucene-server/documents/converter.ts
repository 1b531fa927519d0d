// The engine's indexing threads load this module, and give it each batch of a client's records.
import { isUtf8 } from 'node:buffer';
import { ApiError } from '@skerry/api/errors';
import type { RejectedLine, Term } from '@skerry/engine';
import type { Converter } from '@skerry/engine/internal';
import type { Field } from '../fields/field.js';
import { parseObject } from '../protocol/json.js';
import { CsvRows } from './csv-row.js';
import { readRecord, type JsonForm } from './json-record.js';
import { LineWriter } from './line-writer.js';
import { NEWLINE, QUOTE } from './scanners.js';

export type RecordFormat =
  | { readonly layout: 'csv'; readonly columns: readonly Field[]; readonly delimiter: number }
  | {
      /** JSON Lines, the items of a `documents` list, or the body of an ordinary request. */
      readonly layout: 'lines' | 'list' | 'single';
      readonly form: JsonForm;
      readonly fields: readonly Field[];
    };

export interface BatchContext {
  readonly format: RecordFormat;
  readonly command: string;
  readonly maxDepth: number;
  /** Whether the records after a bad one are still added. */
  readonly goesOn: boolean;
  readonly ends: readonly number[];
  readonly offset: number;
}

const CARRIAGE_RETURN = 0x0d;
const CLOSE_BRACE = 0x7d;
const SPACE = 0x20;
const COMMA = 0x2c;
const ID_OPENING = Buffer.from('{"id":"');
const ID_RADIX = 36;
const ID_DIGITS = 8;

const isBlank = (byte: number): boolean => byte <= SPACE;

/** The engine needs an id, which Lucene Server has not. These ascend, so that they cost little to index. */
function writeOpening(version: number, out: LineWriter): void {
  out.copy(ID_OPENING);
  out.digits(version, ID_RADIX, ID_DIGITS);
  out.byte(QUOTE);
}

/** In CSV a tab may be the delimiter, and spaces may be the value of the only column. */
function isEmpty(bytes: Buffer, start: number, end: number, format: RecordFormat): boolean {
  const isCsv = format.layout === 'csv';
  if (isCsv && format.columns.length === 1) return start === end;
  for (let at = start; at < end; at++) if (isCsv ? bytes[at] !== SPACE : !isBlank(bytes[at]!)) return false;
  return true;
}

/** Writes the members of one record, and gives the term that it replaces. */
type RecordWriter = (start: number, end: number, line: number) => Term | undefined;

export const convert: Converter<BatchContext> = (chunk, firstVersion) => {
  const { firstLine, context } = chunk;
  const { format, ends, goesOn } = context;
  const bytes = Buffer.from(chunk.bytes.buffer, chunk.bytes.byteOffset, chunk.bytes.length);
  const out = new LineWriter(2 * bytes.length);
  const write = format.layout === 'csv' ? csvWriter(format, bytes, out) : jsonWriter(format, context, bytes, out);
  const isByLine = format.layout === 'csv' || format.layout === 'lines';
  const placeOf = (line: number): string =>
    isByLine ? `doc at offset ${context.offset + (ends[line - firstLine - 1] ?? 0)}` : pathOf(context, line);

  const rejected: RejectedLine[] = [];
  const replaces = new Map<number, Term>();
  for (let index = 0, start = 0; index < ends.length && (goesOn || rejected.length === 0); start = ends[index++]!) {
    let end = ends[index]!;
    if (isByLine && bytes[end - 1] === NEWLINE) end--;
    if (isByLine && end > start && bytes[end - 1] === CARRIAGE_RETURN) end--;
    const line = firstLine + index;
    const lineStart = out.length;
    try {
      if (!isEmpty(bytes, start, end, format)) {
        writeOpening(firstVersion + index, out);
        const term = write(start, end, line);
        if (term) replaces.set(line, term);
        out.byte(CLOSE_BRACE);
      }
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      out.length = lineStart;
      const hasPlace = !isByLine && error.code === 'invalid-request';
      rejected.push({ line, detail: hasPlace ? error.message : `${placeOf(line)}: ${error.message}` });
    }
    out.byte(NEWLINE);
  }
  return { bytes: out.bytes, rejected, replaces, describe: ({ line, detail }) => `${placeOf(line)}: ${detail}` };
};

const pathOf = ({ format, command }: BatchContext, line: number): string =>
  format.layout === 'list' ? `${command} > documents[${line}]` : format.layout === 'single' ? command : '';

function csvWriter(
  { columns, delimiter }: RecordFormat & { layout: 'csv' },
  bytes: Buffer,
  out: LineWriter,
): RecordWriter {
  const rows = new CsvRows(columns, delimiter);
  const isAllUtf8 = isUtf8(bytes);
  return (start, end) => {
    if (!isAllUtf8 && !isUtf8(bytes.subarray(start, end)))
      throw new ApiError('invalid-document', 'it is not valid UTF-8');
    rows.write(bytes, start, end, out);
    return undefined;
  };
}

function jsonWriter(
  format: Exclude<RecordFormat, { layout: 'csv' }>,
  context: BatchContext,
  bytes: Buffer,
  out: LineWriter,
): RecordWriter {
  const fields = new Map(format.fields.map((field) => [field.name, field]));
  return (start, end, line) => {
    let record = bytes.subarray(start, end);
    if (format.layout === 'list' && line > 0) {
      const first = record.findIndex((byte) => !isBlank(byte));
      if (record[first] !== COMMA) throw new ApiError('invalid-json', 'expected a comma before it');
      record = record.subarray(first + 1);
    }
    const given = parseObject(record, 'the document', context.maxDepth);
    const { members, replaces } = readRecord(fields, format.form, given, pathOf(context, line));
    out.text(members);
    return replaces;
  };
}
