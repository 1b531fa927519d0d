import type { DateOrder, DecimalMark } from '@skerry/api';
import type { FieldType } from '@skerry/engine';
import { RowError, shown } from './cells.js';
import { readDate } from './dates.js';
import { isCode, readNumber, splitCurrency } from './numbers.js';

/** How the cells of one column become values. Plain data, for a worker thread. */
export interface Column {
  readonly name: string;
  readonly type: FieldType;
  /** Whether the index had the field already. Otherwise its type was judged from the first rows. */
  readonly declared: boolean;
  /** The conventions that the file may follow. With more than one, a cell must mean the same in all that fit it. */
  readonly marks: readonly DecimalMark[];
  readonly orders: readonly DateOrder[];
  readonly currency: string;
}

const TRUE = /^(?:true|wahr|vrai|verdadeiro|verdadero|vero|waar)$/i;
const FALSE = /^(?:false|falsch|faux|falso|onwaar)$/i;
const NO_VALUE = /^(?:[-–—]|n\/?a|nan|null|none|\\N|#N\/[AD]|#[\p{L}/\d]+[!?])$/iu;
/** Fewer milliseconds than this are the first days of 1970, which no one means. */
const LEAST_EPOCH_DIGITS = 11;

export const readBoolean = (cell: string): boolean | undefined =>
  TRUE.test(cell) || (FALSE.test(cell) ? false : undefined);

/** What stands for a missing number or date: `n/a`, `-`, or a spreadsheet's error. */
export const isNoValue = (cell: string): boolean => NO_VALUE.test(cell);

export const isNumeric = ({ type }: Column): boolean => type === 'long' || type === 'double';

const setting = (name: string, values: readonly string[]): string =>
  `Say which with ${values.map((value) => `--${name} ${value}`).join(' or ')} (in a URL, ${name}=${values[0]}).`;

/** The one thing that a cell means under the conventions that fit it. */
function soleReading<T extends string>(
  cell: string,
  { name }: Column,
  option: string,
  conventions: readonly T[],
  read: (convention: T) => string | undefined,
): string | undefined {
  const readings = [...new Set(conventions.map(read))].filter((reading) => reading !== undefined);
  if (readings.length <= 1) return readings[0];
  const doubt = `${shown(cell)} in the column ${shown(name)} may be ${readings.join(' or ')}`;
  throw new AmbiguousCell(`${doubt}. ${setting(option, conventions)}`);
}

export class AmbiguousCell extends RowError {}

function misfit(cell: string, { name, declared }: Column, wanted: string): RowError {
  const fault = `${shown(cell)} in the column ${shown(name)} is not ${wanted}`;
  const remedy = 'To keep such values, import into a new index in which the field is defined as text.';
  return new RowError(`${fault}, as ${declared ? "the index's field requires" : 'the first rows are'}. ${remedy}`);
}

function numberOf(cell: string, column: Column): string {
  const [currency, rest] = splitCurrency(cell);
  if (currency !== '' && currency !== column.currency) throw misfit(cell, column, 'in the same currency');
  const isText = !column.declared && isCode(rest);
  const number = isText
    ? undefined
    : soleReading(cell, column, 'decimal', column.marks, (mark) => readNumber(rest, mark));
  if (number !== undefined) return number;
  const mark = column.marks.length === 1 && /[.,]/.test(cell) ? ` with a decimal ${column.marks[0]}` : '';
  throw misfit(cell, column, `a number${mark}`);
}

function dateOf(cell: string, column: Column): string {
  const date = soleReading(cell, column, 'dates', column.orders, (order) => readDate(cell, order));
  if (date !== undefined) return JSON.stringify(date);
  if (/^\d{4}(?:-\d\d)?$/.test(cell)) return JSON.stringify(cell);
  if (/^-?[1-9]\d*$/.test(cell) && cell.length >= LEAST_EPOCH_DIGITS) return cell;
  if (/^\d{5}(?:[.,]\d+)?$/.test(cell)) {
    const fault = `${shown(cell)} in the column ${shown(column.name)} is a spreadsheet's day number`;
    throw new RowError(`${fault}. Format the column as dates, and save the file again.`);
  }
  throw misfit(cell, column, `a date${column.orders.length === 1 ? ` in the order ${column.orders[0]}` : ''}`);
}

function booleanOf(cell: string, column: Column): string {
  const value = /^(?:1|yes|y)$/i.test(cell) || (/^(?:0|no|n)$/i.test(cell) ? false : readBoolean(cell));
  if (value === undefined) throw misfit(cell, column, 'true or false');
  return String(value);
}

/** A cell's value as JSON, or undefined if it has none. */
export function valueOf(cell: string, column: Column): string | undefined {
  if (cell === '') return undefined;
  const read = isNumeric(column) ? numberOf : column.type === 'date' ? dateOf : column.type === 'boolean' && booleanOf;
  if (!read) return JSON.stringify(cell);
  return isNoValue(cell) ? undefined : read(cell, column);
}
