import { ApiError, type CsvOptions } from '@skerry/api';
import type { Schema } from '@skerry/engine';
import { RowError, shown } from './cells.js';
import { AmbiguousCell, type Column, valueOf } from './column.js';
import { fieldNames, findHeader } from './header.js';
import { judgeColumns } from './judge-columns.js';
import { delimiterOf, type Row, sampleRows } from './sample.js';

/** How the rows of one file become documents. Plain data, for a worker thread. */
export interface Table {
  readonly delimiter: string;
  readonly header: Row;
  readonly columns: readonly Column[];
}

const TOTAL = /^(?:(?:grand |sub-?)?totals?|total ge[rn]e?r?al|sum|summe|gesamt|soma|totale):?$/i;
const SPREADSHEET = /^(?:504b0304|d0cf11e0)/;

/** A label and numbers, with nothing in a column that the other rows fill with text. */
export function isTotalsRow(cells: readonly string[]): boolean {
  const label = cells.findIndex((cell) => cell !== '');
  return TOTAL.test(cells[label] ?? '') && cells.includes('') && !/\p{L}{2}/u.test(cells.slice(label + 1).join(''));
}

/** Files that were joined end to end repeat their header. In a single column, it may as well be a value. */
export const repeatsHeader = (cells: readonly string[], header: Row): boolean =>
  cells.length > 1 &&
  cells.length === header.cells.length &&
  cells.every((cell, place) => cell === header.cells[place]);

export function refuseWorkbook(head: Buffer): void {
  if (!SPREADSHEET.test(head.toString('hex', 0, 4))) return;
  throw new ApiError('unsupported-media-type', 'This is a workbook or a zip archive, not CSV. Save the sheet as CSV.');
}

/** A doubt in the first rows is one about the whole file, so nothing is imported until it is settled. */
function refuseAmbiguity(rows: readonly Row[], columns: readonly Column[]): void {
  for (const { line, cells } of rows) {
    for (const [place, column] of columns.entries()) {
      try {
        valueOf(cells[place] ?? '', column);
      } catch (error) {
        if (error instanceof AmbiguousCell) throw new ApiError('invalid-request', `On line ${line}, ${error.message}`);
        if (!(error instanceof RowError)) throw error;
      }
    }
  }
}

/** Makes out a file's table from its start. The notices tell what was decided that a person might not expect. */
export function describeTable(
  head: Buffer,
  isWholeFile: boolean,
  schema: Schema,
  options: CsvOptions,
): { table: Table; notices: string[] } {
  const delimiter = options.delimiter ?? delimiterOf(head);
  const rows = sampleRows(head, delimiter, isWholeFile);
  const header = findHeader(rows, options.header);
  if (!header) throw new ApiError('invalid-request', 'The CSV is empty, or has no row that names its columns.');
  const names = fieldNames(header, schema);
  const fitsHeader = ({ cells }: Row): boolean => cells.slice(names.length).every((cell) => cell === '');
  const body = rows.filter(
    (row) => row.line > header.line && fitsHeader(row) && !isTotalsRow(row.cells) && !repeatsHeader(row.cells, header),
  );
  const { columns, notices } = judgeColumns(names, body, schema, { ...options, delimiter });
  refuseAmbiguity(body, columns);

  const renamed = columns.filter(
    ({ name, declared }, place) => !declared && header.cells[place] && name !== header.cells[place],
  );
  if (renamed.length > 0)
    notices.unshift(`New fields are named in lower case: ${renamed.map(({ name }) => shown(name)).join(', ')}.`);
  if (header !== rows[0] && options.header === undefined) {
    notices.unshift(
      `Line ${header.line} was taken for the header, and what is above it was left out. --header names another line.`,
    );
  }
  return { table: { delimiter, header, columns }, notices };
}
