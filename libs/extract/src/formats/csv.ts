import type { Content } from '../extraction.js';
import { cleanText } from '../text/clean.js';

/** The line with which Excel is told the delimiter. */
const DELIMITER_HINT = /^"?sep=(.)"?\n/;
const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_LENGTH = 16_384;

/**
 * A row to a line, with tabs between cells. Left as it is, `17,42` would be indexed as one number and not as two
 * cells. Nothing is refused: a stray quote is only a character.
 */
export function readCsv(saved: string): Content {
  const csv = cleanText(saved);
  const hint = DELIMITER_HINT.exec(csv);
  const rows = csv.slice(hint?.[0].length);
  const delimiter = `\\u${(hint?.[1] ?? delimiterOf(rows)).charCodeAt(0).toString(16).padStart(4, '0')}`;
  const cell = new RegExp(` *(?:"([^"]*(?:""[^"]*)*)" *|([^${delimiter}\\n]*))(${delimiter}|\\n|$)`, 'g');

  let text = '';
  let row: string[] = [];
  for (const [, quoted, bare = '', end] of rows.matchAll(cell)) {
    const value = (quoted?.replaceAll('""', '"') ?? bare).trim();
    if (value) row.push(value);
    if ((end && end !== '\n') || row.length === 0) continue;
    text += `${row.join('\t')}\n`;
    row = [];
  }
  return { text };
}

/** The delimiter that the most lines hold equally often. A tie goes against the comma, which also marks decimals. */
function delimiterOf(csv: string): string {
  const lines = csv
    .slice(0, SAMPLE_LENGTH)
    .replace(/"[^"]*"/g, '')
    .split('\n');
  const agreement = (delimiter: string): number => {
    const linesByCount = new Map<number, number>();
    for (const count of lines.map((line) => line.split(delimiter).length - 1)) {
      if (count > 0) linesByCount.set(count, (linesByCount.get(count) ?? 0) + 1);
    }
    return Math.max(0, ...linesByCount.values());
  };
  return DELIMITERS.reduce((best, next) => (agreement(next) >= Math.max(1, agreement(best)) ? next : best));
}
