import { isUtf8 } from 'node:buffer';
import type { Schema, SchemaLimits } from '@skerry/engine';
import { cellsOf, RowError } from './cells.js';
import { valueOf } from './column.js';
import { isTotalsRow, repeatsHeader, type Table } from './table.js';

/** Turns the rows of a table into documents. */
export class RowReader {
  /** Each column's name as JSON, with its colon. */
  private readonly keys: readonly string[];

  constructor(
    private readonly table: Table,
    private readonly limits: SchemaLimits,
  ) {
    this.keys = table.columns.map(({ name }) => `${JSON.stringify(name)}:`);
  }

  /** The row as JSON, and `schema` with a field for each of its values. Undefined for a row that holds no data. */
  read(row: Uint8Array, line: number, schema: Schema): { json: string; schema: Schema } | undefined {
    const { delimiter, header, columns } = this.table;
    if (line <= header.line) return undefined;
    if (!isUtf8(row)) throw new RowError('The row is not UTF-8.');
    const cells = cellsOf(Buffer.from(row.buffer, row.byteOffset, row.length).toString(), delimiter);
    if (cells.every((cell) => cell === '') || repeatsHeader(cells, header)) return undefined;
    this.checkShape(cells);

    const members: string[] = [];
    for (const [place, column] of columns.entries()) {
      const value = valueOf(cells[place] ?? '', column);
      if (value === undefined) continue;
      members.push(this.keys[place] + value);
      // Left to its first value, a column of text could become one of dates.
      if (!schema.strict && !schema.field(column.name)) {
        schema = schema.extend({ fields: { [column.name]: { type: column.type } } }, this.limits);
      }
    }
    return { json: `{${members.join(',')}}`, schema };
  }

  /** Some spreadsheets leave out a row's last empty cells, so a short row is no fault unless it has only one. */
  private checkShape(cells: readonly string[]): void {
    const width = this.table.columns.length;
    if (cells.length > width && cells.slice(width).some((cell) => cell !== '')) {
      const remedy = `Put a cell that holds ${JSON.stringify(this.table.delimiter)} in quotation marks.`;
      throw new RowError(`The row has ${cells.length} cells, and the header has ${width}. ${remedy}`);
    }
    if (cells.length === 1 && width > 2) throw new RowError(`The row has one cell, and the header has ${width}.`);
    if (isTotalsRow(cells)) throw new RowError('The row is a total of other rows. If it is not, fill its empty cells.');
  }
}
