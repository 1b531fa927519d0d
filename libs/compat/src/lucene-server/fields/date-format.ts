// Java's SimpleDateFormat, in UTC, in English, and not lenient.

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const ZONE_HOURS = new Map(
  Object.entries({ Z: 0, UTC: 0, GMT: 0, EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 }),
);
const ZONE = `(?:GMT)?[-+]\\d\\d(?::?\\d\\d)?|${[...ZONE_HOURS.keys()].join('|')}`;
const PIECE = /'((?:[^']|'')*)'|([a-zA-Z])\2*|[^'a-zA-Z]+|'/g;
const DAY_MS = 86_400_000;
/** A year of two digits is at most this far ahead. */
const YEARS_AHEAD = 20;

class Parts {
  year = 1970;
  month = 1;
  day = 1;
  dayOfYear = 0;
  hour = 0;
  afternoon = 0;
  minute = 0;
  second = 0;
  millisecond = 0;
  zoneMinutes = 0;
}

interface Letter {
  /** Without one, it is digits. */
  readonly pattern?: string;
  read(parts: Parts, text: string): unknown;
  write(date: Date): string | number;
}

const within = (text: string, least: number, most: number): number =>
  Number(text) >= least && Number(text) <= most ? Number(text) : NaN;

function zoneMinutes(text: string): number {
  const [, sign, hours = '', minutes = '0'] = /([-+])(\d\d):?(\d\d)?/.exec(text) ?? [];
  if (!sign) return ZONE_HOURS.get(text.toUpperCase())! * 60;
  return (within(hours, 0, 23) * 60 + within(minutes, 0, 59)) * (sign === '-' ? -1 : 1);
}

function fullYear(text: string, width: number): number {
  if (width > 2 || text.length !== 2) return Number(text);
  const last = new Date().getUTCFullYear() + YEARS_AHEAD;
  return last - ((last - Number(text)) % 100);
}

const namePattern = (names: readonly string[]): string =>
  [...names, ...names.map((name) => name.slice(0, 3))].join('|');

function letterFor(letter: string, width: number): Letter {
  const named = (name: string | undefined): string => (width < 4 ? name!.slice(0, 3) : name!);
  const number = (
    part: keyof Parts,
    least: number,
    most: number,
    write: Letter['write'],
    cycle = Infinity,
  ): Letter => ({
    read: (parts, text) => (parts[part] = within(text, least, most) % cycle),
    write,
  });
  switch (letter) {
    case 'y':
    case 'Y':
      return {
        read: (parts, text) => (parts.year = fullYear(text, width)),
        write: (date) => (width === 2 ? date.getUTCFullYear() % 100 : date.getUTCFullYear()),
      };
    case 'M':
    case 'L':
      if (width < 3) return number('month', 1, 12, (date) => date.getUTCMonth() + 1);
      return {
        pattern: namePattern(MONTHS),
        read: (parts, text) =>
          (parts.month = 1 + MONTHS.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase()))),
        write: (date) => named(MONTHS[date.getUTCMonth()]),
      };
    case 'd':
      return number('day', 1, 31, (date) => date.getUTCDate());
    case 'D':
      return number('dayOfYear', 1, 366, (date) => 1 + (date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MS);
    case 'E':
      return { pattern: namePattern(DAYS), read: () => undefined, write: (date) => named(DAYS[date.getUTCDay()]) };
    case 'u':
      return { read: () => undefined, write: (date) => date.getUTCDay() || 7 };
    case 'G':
      return { pattern: 'AD', read: () => undefined, write: () => 'AD' };
    case 'a':
      return {
        pattern: '[AP]M',
        read: (parts, text) => (parts.afternoon = /p/i.test(text) ? 12 : 0),
        write: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
      };
    case 'H':
      return number('hour', 0, 23, (date) => date.getUTCHours());
    case 'k':
      return number('hour', 1, 24, (date) => date.getUTCHours() || 24, 24);
    case 'K':
      return number('hour', 0, 11, (date) => date.getUTCHours() % 12);
    case 'h':
      return number('hour', 1, 12, (date) => date.getUTCHours() % 12 || 12, 12);
    case 'm':
      return number('minute', 0, 59, (date) => date.getUTCMinutes());
    case 's':
      return number('second', 0, 59, (date) => date.getUTCSeconds());
    case 'S':
      return number('millisecond', 0, 999, (date) => date.getUTCMilliseconds());
    case 'z':
    case 'Z':
    case 'X':
      return {
        pattern: ZONE,
        read: (parts, text) => (parts.zoneMinutes = zoneMinutes(text)),
        write: () => ({ z: 'UTC', Z: '+0000', X: 'Z' })[letter],
      };
    default:
      throw new RangeError(`the pattern letter "${letter}" is not supported`);
  }
}

export class DateFormat {
  readonly #pieces: readonly (string | (Letter & { width: number }))[];
  readonly #letters: readonly Letter[];
  readonly #pattern: RegExp;

  /** Throws a `RangeError` for a pattern that is not valid. */
  constructor(pattern: string) {
    const pieces = Array.from(pattern.matchAll(PIECE), ([whole, quoted, letter]) => {
      if (whole === "'") throw new RangeError('a quote is never closed');
      if (letter) return { ...letterFor(letter, whole.length), width: whole.length };
      return quoted === undefined ? whole : quoted.replaceAll("''", "'") || "'";
    });
    const sources = pieces.map((piece, index) => {
      if (typeof piece === 'string') return piece.replace(/[^\w\s]/g, '\\$&');
      const next = pieces[index + 1];
      // Only its width tells where a number ends if digits follow it. So no pattern can backtrack.
      const isCrowded = typeof next === 'string' ? /^\d/.test(next) : next && !next.pattern;
      return `(${piece.pattern ?? (isCrowded ? `\\d{${piece.width}}` : `\\d{1,${Math.max(piece.width, 6)}}`)})`;
    });
    this.#pieces = pieces;
    this.#letters = pieces.filter((piece) => typeof piece !== 'string');
    this.#pattern = new RegExp(`^${sources.join('')}$`, 'i');
    if (this.#letters.length === 0) throw new RangeError('it has no part of a date');
  }

  /** Epoch milliseconds, or undefined unless the whole text is a date. */
  parse(text: string): number | undefined {
    const match = this.#pattern.exec(text);
    if (!match) return undefined;
    const parts = new Parts();
    for (let i = 0; i < this.#letters.length; i++) this.#letters[i]!.read(parts, match[i + 1]!);
    const { year, month, day, dayOfYear, hour, afternoon, minute, second, millisecond } = parts;
    const date = new Date(0);
    const midnight = date.setUTCFullYear(year, month - 1, dayOfYear === 0 ? day : dayOfYear);
    if (dayOfYear === 0 ? date.getUTCDate() !== day : date.getUTCFullYear() !== year) return undefined;
    const minutes = (hour < 12 ? hour + afternoon : hour) * 60 + minute - parts.zoneMinutes;
    const time = midnight + (minutes * 60 + second) * 1000 + millisecond;
    return Number.isNaN(time) ? undefined : time;
  }

  format(time: number): string {
    const date = new Date(time);
    const texts = this.#pieces.map((piece) => {
      if (typeof piece === 'string') return piece;
      const value = piece.write(date);
      return typeof value === 'number' ? String(value).padStart(piece.width, '0') : value;
    });
    return texts.join('');
  }
}

const MAX_CACHED = 256;
const formats = new Map<string, DateFormat>();

export function dateFormat(pattern: string): DateFormat {
  let format = formats.get(pattern);
  if (!format) {
    if (formats.size === MAX_CACHED) formats.clear();
    formats.set(pattern, (format = new DateFormat(pattern)));
  }
  return format;
}
