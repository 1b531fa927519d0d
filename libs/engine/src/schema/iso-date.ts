/** The first and last epoch millisecond of the year, month, day, hour, minute or second that a date names. */
export interface DateSpan {
  readonly first: number;
  readonly last: number;
}

const TIME = String.raw`[T ](\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(Z|[+-]\d\d(?::?\d\d)?)?`;
const ISO_DATE = new RegExp(String.raw`^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:${TIME})?)?)?$`, 'i');

const MINUTE = 60_000;

/** Reads ISO 8601, in UTC unless it has an offset. `Date.parse` would take local time, February 30 and "item 1". */
export function parseIsoDate(text: string): DateSpan | undefined {
  const match: (string | undefined)[] | null = ISO_DATE.exec(text);
  if (!match) return undefined;
  const parts = match
    .slice(1, 7)
    .filter((part) => part !== undefined)
    .map(Number);
  const [fraction, zone] = match.slice(7);
  const offset = zoneOffset(zone);
  if (offset === undefined || !isOnCalendar(parts)) return undefined;

  const first = utc(parts) - offset;
  if (fraction !== undefined) {
    const instant = first + Number(fraction.slice(0, 3).padEnd(3, '0'));
    return { first: instant, last: instant };
  }
  parts[parts.length - 1]++;
  return { first, last: utc(parts) - offset - 1 };
}

function utc([year, month = 1, day = 1, hour = 0, minute = 0, second = 0]: number[]): number {
  // Date.UTC would move the years below 100 into the twentieth century.
  return new Date(0).setUTCFullYear(year, month - 1, day) + (hour * 60 + minute) * MINUTE + second * 1000;
}

function isOnCalendar([year, month = 1, day = 1, hour = 0, minute = 0, second = 0]: number[]): boolean {
  const dayExists = month >= 1 && month <= 12 && day >= 1 && utc([year, month, day]) < utc([year, month + 1]);
  // A leap second is numbered 60.
  return dayExists && hour < 24 && minute < 60 && second <= 60;
}

function zoneOffset(zone: string | undefined): number | undefined {
  if (zone === undefined || zone.length === 1) return 0;
  const hours = Number(zone.slice(1, 3));
  const minutes = zone.length > 3 ? Number(zone.slice(-2)) : 0;
  if (hours > 23 || minutes > 59) return undefined;
  return (zone.startsWith('-') ? -1 : 1) * (hours * 60 + minutes) * MINUTE;
}
