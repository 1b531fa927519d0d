import { cellsOf, RowError } from './cells.js';
import { RowSplitter } from './row-splitter.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The comma comes first because a tie goes to the later one: commas also mark decimals. */
const DELIMITERS = [',', '|', ';', '\t'];
const DELIMITER_HINT = /^"?sep=([!#-~\t])"?[,;\t]*[\r\n]/i;
const DELIMITER_SAMPLE_BYTES = 64 * 1024;

/** The rows of the start of a file that are whole, well formed and not blank. */
export function sampleRows(head: Buffer, delimiter: string, isWholeFile: boolean): Row[] {
  const rows: Row[] = [];
  let text = '';
  const collector = {
    append: (piece: Uint8Array): void => void (text = new TextDecoder().decode(piece)),
    close(line: number): void {
      try {
        const cells = cellsOf(text, delimiter);
        if (cells.some((cell) => cell !== '') && !DELIMITER_HINT.test(`${text}\n`)) rows.push({ line, cells });
      } catch (error) {
        if (!(error instanceof RowError)) throw error;
      }
    },
  };
  const splitter = new RowSplitter(collector, delimiter);
  splitter.push(head);
  if (isWholeFile) splitter.end();
  return rows;
}

/** The one that a `sep=` line names, or else the one that gives the most rows of one width. */
export function delimiterOf(head: Buffer): string {
  const hint = DELIMITER_HINT.exec(head.toString('latin1', 0, 1024))?.[1];
  if (hint !== undefined) return hint;
  const start = head.subarray(0, DELIMITER_SAMPLE_BYTES);
  let best = { delimiter: ',', agreement: 1 };
  for (const delimiter of DELIMITERS) {
    const rows = sampleRows(start, delimiter, true);
    const rowsByWidth = new Map<number, number>();
    for (const { cells } of rows) {
      if (cells.length > 1) rowsByWidth.set(cells.length, (rowsByWidth.get(cells.length) ?? 0) + 1);
    }
    const agreement = Math.max(0, ...rowsByWidth.values());
    // A few semicolons in a file of one column are only characters.
    if (agreement >= best.agreement && agreement * 4 >= rows.length) best = { delimiter, agreement };
  }
  return best.delimiter;
}
