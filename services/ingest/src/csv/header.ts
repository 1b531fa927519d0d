import { ApiError } from '@skerry/api';
import { ID_FIELD, type Schema } from '@skerry/engine';
import { shown } from './cells.js';
import { readDate } from './dates.js';
import { readNumber } from './numbers.js';
import type { Row } from './sample.js';

/** How far down a header is looked for. */
const TOP_ROWS = 30;
const NAME_THE_HEADER = 'If it does, say so with --header';

const isValue = (cell = ''): boolean =>
  (readNumber(cell, 'point') ?? readNumber(cell, 'comma') ?? readDate(cell, 'dmy') ?? readDate(cell, 'mdy')) !==
  undefined;

const hasValue = ({ cells }: Row): boolean => cells.some(isValue);

/** A table's corner is often left empty, above the rows' labels. */
const filled = ({ cells }: Row): number => cells.filter((cell, place) => cell !== '' || place === 0).length;

/** A title, the details of an export, or the names of groups of columns. */
function isAboveTable(row: Row, below: readonly Row[], width: number): boolean {
  if (filled(row) >= width) return false;
  if (filled(row) * 2 <= width || hasValue(row) || row.cells[0]?.endsWith(':')) return true;
  const firstData = below.findIndex((other) => filled(other) === width && hasValue(other));
  return below.slice(0, Math.max(firstData, 0)).some((other) => filled(other) > filled(row) && !hasValue(other));
}

/** Whether a row has a number or a date wherever the rows below it have. */
function looksLikeData({ cells }: Row, below: readonly Row[]): boolean {
  const places = [...cells.keys()].filter((place) => below.every((row) => isValue(row.cells[place])));
  return below.length > 0 && places.length > 0 && places.every((place) => isValue(cells[place]));
}

/** The row that names the columns: the one on `line`, or else the first that is not above the table. */
export function findHeader(rows: readonly Row[], line: number | undefined): Row | undefined {
  if (line !== undefined) {
    const header = rows.find((row) => row.line === line);
    if (!header) throw new ApiError('invalid-request', `No row starts on line ${line}, where the header should be.`);
    return header;
  }
  const top = rows.slice(0, TOP_ROWS);
  const width = Math.max(...top.map(filled));
  const place = top.findIndex((row, at) => !isAboveTable(row, top.slice(at + 1), width));
  const header = top[place];
  const isLonePeak = place > 0 && top.filter((row) => filled(row) > 1).length * 2 < top.length - place;
  // One row with a stray delimiter does not make titles of the rows of a single column.
  if (isLonePeak) return top[0];
  if (header && looksLikeData(header, top.slice(place + 1))) {
    const fault = `Line ${header.line} (${shown(header.cells.join(', '))}) does not seem to name the columns`;
    const remedy = `${NAME_THE_HEADER} ${header.line} (in a URL, header=${header.line}). If not, add a header.`;
    throw new ApiError('invalid-request', `${fault}. ${remedy}`);
  }
  return header;
}

/**
 * The field for each column. A field of the index is matched in any case. A new one is in lower case, so that `Title`,
 * `TITLE` and `title` give one index, unless it is in camel case, which no one writes by chance.
 */
export function fieldNames({ line, cells }: Row, schema: Schema): string[] {
  const known = new Map([...schema.fieldNames, ID_FIELD].map((name) => [name.toLowerCase(), name]));
  const names = cells.map((cell, place) => {
    const name = cell.replace(/\s+/g, ' ');
    if (schema.field(name)) return name;
    const isCamelCase = /^\p{Ll}+\p{Lu}/u.test(name);
    return known.get(name.toLowerCase()) ?? (isCamelCase ? name : name.toLowerCase() || `column${place + 1}`);
  });
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) {
      throw new ApiError('invalid-request', `Two columns on line ${line} are named ${shown(name)}. Rename one.`);
    }
    seen.add(name);
  }
  return names;
}
