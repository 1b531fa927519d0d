/** Why one row, or one cell of it, cannot be read. The other rows are not affected. */
export class RowError extends Error {}

const LONGEST_SHOWN = 60;
/** How a file stops a spreadsheet from dropping leading zeros. */
const TEXT_FORMULA = /^="([^"]*)"$/;
/** Fixed-width exports pad with zeros, and DOS ends a file with Ctrl-Z. */
const PADDING = ['\0', '\x1a'];

export function shown(value: string): string {
  return JSON.stringify(value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value);
}

function tidy(cell: string): string {
  let end = cell.length;
  while (PADDING.includes(cell.charAt(end - 1))) end--;
  const text = cell.slice(0, end).trim().normalize();
  return text.startsWith('=') ? text.replace(TEXT_FORMULA, '$1') : text;
}

function closingQuote(row: string, opening: number): number {
  let at = row.indexOf('"', opening + 1);
  while (at >= 0 && row[at + 1] === '"') at = row.indexOf('"', at + 2);
  if (at < 0) throw new RowError('A quotation mark is never closed, so the rest of the file was taken for one cell.');
  return at;
}

/** The cells of one row that `RowSplitter` found: trimmed, with accents composed and `\n` for every line end. */
export function cellsOf(row: string, delimiter: string): string[] {
  if (!row.includes('"')) return row.split(delimiter).map(tidy);
  const cells: string[] = [];
  for (let start = 0; start <= row.length;) {
    while (row[start] === ' ') start++;
    const closing = row[start] === '"' ? closingQuote(row, start) : undefined;
    const next = row.indexOf(delimiter, closing ?? start);
    const end = next < 0 ? row.length : next;
    if (closing === undefined) {
      cells.push(tidy(row.slice(start, end)));
    } else if (tidy(row.slice(closing + 1, end)) === '') {
      const quoted = row.slice(start + 1, closing);
      cells.push(tidy(quoted.replaceAll('""', '"').replace(/\r\n?/g, '\n')));
    } else {
      const fault = `The cell ${shown(row.slice(start, end))} goes on after its closing quotation mark`;
      throw new RowError(`${fault}. Inside a quoted cell, write one as "".`);
    }
    start = end + 1;
  }
  return cells;
}
