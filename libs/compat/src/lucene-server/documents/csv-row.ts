// One CSV row as members of the engine's JSON. Plain cells, which nearly all are, go over as bytes.
import { ApiError } from '@skerry/api/errors';
import { parseJson } from '@skerry/api/exact-json';
import { isString, type Field } from '../fields/field.js';
import { fixedDateReader, type FixedDateReader } from '../fields/fixed-date.js';
import { decimalOf, expectedBy, scalarOfText } from '../fields/values.js';
import { shown } from '../protocol/refusal.js';
import type { LineWriter } from './line-writer.js';
import { fieldMembers, membersOf, pointJson, scalarJson } from './members.js';
import { QUOTE } from './scanners.js';

const BACKSLASH = 0x5c;
const SPACE = 0x20;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;

/** A number with no more digits is in its type's range, and is the same after rounding to it. */
const SAFE_DIGITS: Partial<Record<Field['type'], number>> = { int: 9, long: 15, float: 6, double: 15 };

const invalid = (reason: string): ApiError => new ApiError('invalid-document', reason);

interface Column {
  readonly field: Field;
  /** `,"key":` */
  readonly opening: Buffer;
  /** Whether a cell that needs no escape is its own JSON string. */
  readonly isPlainText: boolean;
  readonly safeDigits: number;
  readonly takesFraction: boolean;
  readonly readDate: FixedDateReader | undefined;
}

function columnOf(field: Field): Column {
  const isPlain = !field.isMultiValued && field.facet !== 'hierarchy' && field.key === field.valuesKey;
  return {
    field,
    opening: Buffer.from(`,"${field.key}":`),
    isPlainText: isPlain && isString(field),
    safeDigits: isPlain ? (SAFE_DIGITS[field.type] ?? 0) : 0,
    takesFraction: field.type === 'float' || field.type === 'double',
    readDate: isPlain && field.dateTimeFormat !== undefined ? fixedDateReader(field.dateTimeFormat) : undefined,
  };
}

function isJsonNumber(bytes: Buffer, start: number, end: number, { safeDigits, takesFraction }: Column): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let point = end;
  for (let at = first; at < end; at++) {
    const byte = bytes[at]!;
    if (byte === POINT && takesFraction && point === end && at < end - 1) point = at;
    else if (byte < ZERO || byte > NINE) return false;
  }
  const digits = end - first - (point < end ? 1 : 0);
  return point > first && digits <= safeDigits && (bytes[first] !== ZERO || point === first + 1);
}

function listIn(cell: string): unknown {
  try {
    return cell.startsWith('[') ? parseJson(cell, 'The cell') : undefined;
  } catch {
    // Then it is one value that starts with a bracket.
    return undefined;
  }
}

function cellMembers(field: Field, cell: string): string {
  const { name, type, isMultiValued, facet } = field;
  const list = isMultiValued || facet === 'hierarchy' ? listIn(cell) : undefined;
  if (list !== undefined || isString(field) || facet === 'hierarchy') return fieldMembers(field, list ?? cell, name);
  if (type === 'latlon') {
    const point = pointJson(cell.split(';', 3).map(decimalOf));
    if (point === undefined) throw invalid(`could not parse field "${name}", value ${shown(cell)} as lat;lon format`);
    return membersOf(field, [point]);
  }
  const value = scalarOfText(field, cell);
  if (value === undefined) throw invalid(`could not parse field "${name}" as ${expectedBy(field)}: ${shown(cell)}`);
  return membersOf(field, [scalarJson(value)]);
}

/** Writes a cell that has no quote, backslash or control character, if it can go over without a string being made. */
function writePlainly(column: Column, bytes: Buffer, start: number, end: number, out: LineWriter): boolean {
  if (column.isPlainText) {
    out.copy(column.opening);
    out.byte(QUOTE);
    out.copy(bytes, start, end);
    out.byte(QUOTE);
  } else if (column.safeDigits > 0 && isJsonNumber(bytes, start, end, column)) {
    out.copy(column.opening);
    out.copy(bytes, start, end);
  } else {
    const time = column.readDate?.(bytes, start, end) ?? -1;
    if (time < 0) return false;
    out.copy(column.opening);
    out.digits(time, 10, 1);
  }
  return true;
}

export class CsvRows {
  readonly #columns: readonly Column[];

  constructor(
    fields: readonly Field[],
    private readonly delimiter: number,
  ) {
    this.#columns = fields.map(columnOf);
  }

  /** The row is from `rowStart` to `rowEnd`, without its line end, and is valid UTF-8. */
  write(bytes: Buffer, rowStart: number, rowEnd: number, out: LineWriter): void {
    const { delimiter } = this;
    const columns = this.#columns;
    let count = 0;
    for (let at = rowStart; at <= rowEnd; at++) {
      const column = columns[count++];
      if (!column) throw invalid(`too many fields: expected ${columns.length}`);
      const isQuoted = at < rowEnd && bytes[at] === QUOTE;
      const stop = isQuoted ? QUOTE : delimiter;
      const start = isQuoted ? ++at : at;
      let isPlain = true;
      for (; at < rowEnd; at++) {
        const byte = bytes[at]!;
        if (byte === stop) {
          // In a quoted cell, two quotes stand for one.
          if (!isQuoted || bytes[at + 1] !== QUOTE) break;
          at++;
        }
        if (byte < SPACE || byte === QUOTE || byte === BACKSLASH) isPlain = false;
      }
      const end = at;
      if (isQuoted && ++at !== rowEnd && (at > rowEnd || bytes[at] !== delimiter)) {
        throw invalid('closing quote must appear only at the end of the cell');
      }
      if (end === start || (isPlain && writePlainly(column, bytes, start, end, out))) continue;
      const cell = bytes.toString('utf8', start, end);
      out.text(cellMembers(column.field, isQuoted ? cell.replaceAll('""', '"') : cell));
    }
    if (count < columns.length) throw invalid(`wrong number of fields: expected ${columns.length} but saw ${count}`);
  }
}
