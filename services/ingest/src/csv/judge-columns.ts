import { type CsvOptions, DATE_ORDERS, DECIMAL_MARKS, type DecimalMark } from '@skerry/api';
import type { FieldType, Schema } from '@skerry/engine';
import { shown } from './cells.js';
import { type Column, isNoValue, isNumeric, readBoolean } from './column.js';
import { hasShortYear, isDotted, readDate } from './dates.js';
import { isCode, readNumber, splitCurrency } from './numbers.js';
import type { Row } from './sample.js';

interface Cell {
  readonly line: number;
  readonly text: string;
}

/** A year comes first in two digits only when the user says so. */
const USUAL_ORDERS = DATE_ORDERS.filter((order) => order !== 'ymd');
/** The years 1970 to 2049, as spreadsheets number their days. */
const DAY_NUMBERS = { first: 25_569, last: 54_788 };

const amountOf = ({ text }: Cell): string => splitCurrency(text)[1];
const fitsMark = (mark: DecimalMark) => (cell: Cell) => readNumber(amountOf(cell), mark) !== undefined;
const isNumber = (cell: Cell): boolean => !isCode(amountOf(cell)) && DECIMAL_MARKS.some((mark) => fitsMark(mark)(cell));
const isDate = ({ text }: Cell): boolean => DATE_ORDERS.some((order) => readDate(text, order) !== undefined);
const isBoolean = ({ text }: Cell): boolean => readBoolean(text) !== undefined;
const currenciesOf = (cells: readonly Cell[]): string[] =>
  [...new Set(cells.map(({ text }) => splitCurrency(text)[0]))].filter((currency) => currency !== '');

function typeOf(cells: readonly Cell[]): FieldType {
  if (cells.length === 0) return 'text';
  if (cells.every(isBoolean)) return 'boolean';
  if (cells.every(isNumber) && currenciesOf(cells).length <= 1) {
    // As for JSON, `long` is only for whole numbers that a double would round.
    const needsLong = cells.some(({ text }) => !Number.isSafeInteger(Number(text)));
    return needsLong && cells.every(({ text }) => /^-?\d+$/.test(text)) ? 'long' : 'double';
  }
  return cells.every(isDate) ? 'date' : 'text';
}

/** The conventions that no cell speaks against. If cells speak against all, each cell has to speak for itself. */
function fitting<T>(
  conventions: readonly T[],
  cells: readonly Cell[],
  fits: (convention: T, cell: Cell) => boolean,
): readonly T[] {
  const telling = cells.filter((cell) => conventions.some((convention) => fits(convention, cell)));
  const left = conventions.filter((convention) => telling.every((cell) => fits(convention, cell)));
  return left.length > 0 ? left : conventions;
}

const marksOf = (cells: readonly Cell[]) => fitting(DECIMAL_MARKS, cells, (mark, cell) => fitsMark(mark)(cell));
const ordersOf = (cells: readonly Cell[]) =>
  fitting(USUAL_ORDERS, cells, (order, { text }) => readDate(text, order) !== undefined);
const settled = <T>(conventions: readonly T[]) => (conventions.length === 1 ? conventions : undefined);

/** What a person might not expect of a column, if anything. */
function noticeOn(column: Column, all: readonly Cell[], cells: readonly Cell[]): string | undefined {
  const subject = `The column ${shown(column.name)}`;
  const at = ({ text, line }: Cell): string => `${shown(text)} on line ${line}`;
  if (column.type === 'text' && !column.declared) {
    const isTyped = [isNumber, isDate, isBoolean].find((test) => cells.filter(test).length * 2 > cells.length);
    const hasUnits = cells.every(({ text }) => /^-?[\d.,]+ ?[\p{L}%°]{1,4}$/u.test(text));
    const odd = isTyped ? cells.find((cell) => !isTyped(cell)) : hasUnits ? cells[0] : undefined;
    return odd && `${subject} is text, because of ${at(odd)}.`;
  }
  if (!isNumeric(column) && column.type !== 'date' && column.type !== 'boolean') return undefined;
  const missing = all.find(({ text }) => isNoValue(text));
  if (missing) return `${subject} has no value where it says ${at(missing)}, and the like.`;
  const short = column.type === 'date' && cells.find((cell) => isDate(cell) && hasShortYear(cell.text));
  if (short) return `${subject} has years of two digits, as in ${at(short)}. They are read as 1930 to 2029.`;
  const isDayNumber = ({ text }: Cell): boolean =>
    Number(text) >= DAY_NUMBERS.first && Number(text) <= DAY_NUMBERS.last;
  if (column.declared || !cells.every(isDayNumber)) return undefined;
  return `${subject} holds numbers. If they are a spreadsheet's day numbers, format them as dates and save again.`;
}

/**
 * Decides from the first rows how each column is read. A convention comes from the options, else from the column's own
 * cells, else from the other columns, since one program wrote them all.
 */
export function judgeColumns(
  names: readonly string[],
  rows: readonly Row[],
  schema: Schema,
  options: CsvOptions & { readonly delimiter: string },
): { columns: Column[]; notices: string[] } {
  const drafts = names.map((name, place) => {
    const all = rows.map(({ line, cells }) => ({ line, text: cells[place] ?? '' })).filter(({ text }) => text !== '');
    const cells = all.filter(({ text }) => !isNoValue(text));
    const type = schema.field(name)?.type ?? typeOf(cells);
    return {
      name,
      type,
      all,
      cells,
      numbers: type === 'long' || type === 'double' ? cells : [],
      dates: type === 'date' ? cells : [],
    };
  });
  const allNumbers = drafts.flatMap(({ numbers }) => numbers);
  // Where commas part the cells, 1.234 is the plain way to write a fraction. Only a quoted "1,234" leaves a doubt.
  const isPlain = options.delimiter === ',' && !allNumbers.some(({ text }) => text.includes(','));
  const fileMarks = isPlain ? (['point'] as const) : marksOf(allNumbers);
  const fileOrders = ordersOf(drafts.flatMap(({ dates }) => dates));

  const notices: string[] = [];
  const columns = drafts.map(({ name, type, all, cells, numbers, dates }): Column => {
    const openOrders = dates.some(({ text }) => isDotted(text)) ? (['dmy'] as const) : fileOrders;
    const column = {
      name,
      type,
      declared: schema.field(name) !== undefined,
      marks: options.decimal ? [options.decimal] : (settled(marksOf(numbers)) ?? fileMarks),
      orders: options.dates ? [options.dates] : (settled(ordersOf(dates)) ?? openOrders),
      currency: currenciesOf(numbers)[0] ?? '',
    };
    const notice = noticeOn(column, all, cells);
    if (notice !== undefined) notices.push(notice);
    return column;
  });
  return { columns, notices };
}
