import type { DateOrder } from '@skerry/api';

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:T\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(?:Z|[-+]\d\d(?::?\d\d)?)?)?$/;
const TIME =
  /(?:,? {1,2}|T)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([ap])\.?m\.?)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i;
const NUMERIC = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})$/;
const EAST_ASIAN = /^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]$/;
const DAY_FIRST =
  /^(?:\p{L}+\.?,? )?(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ](?:de )?(?<month>\p{L}{3,})\.?,?[-/ ](?:de )?(?<year>\d\d|\d{4})$/iu;
const MONTH_FIRST = /^(?:\p{L}+\.?,? )?(?<month>\p{L}{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/iu;
const LONGEST_DATE = 64;
/** As in Excel, 29 is 2029 and 30 is 1930. */
const CENTURY_TURNS_AT = 30;

type Parts = readonly (string | undefined)[];

let months: Map<string, string> | undefined;

function monthNamed(name: string): string | undefined {
  if (!months) {
    months = new Map([['sept', '9']]);
    for (const locale of ['nl', 'it', 'fr', 'de', 'es', 'pt', 'en']) {
      for (const style of ['long', 'short'] as const) {
        const format = new Intl.DateTimeFormat(locale, { month: style, timeZone: 'UTC' });
        for (let month = 1; month <= 12; month++) {
          months.set(
            format
              .format(Date.UTC(2000, month - 1))
              .toLowerCase()
              .replace('.', ''),
            String(month),
          );
        }
      }
    }
  }
  return months.get(name.toLowerCase());
}

function calendarDay([year = '', month = '', day = '']: Parts): string | undefined {
  if (year.length === 2) year = `${Number(year) < CENTURY_TURNS_AT ? 20 : 19}${year}`;
  if (year.length !== 4) return undefined;
  const iso = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  // February 30 parses, as a day in March.
  return new Date(iso).getUTCDate() === Number(day) && iso.length === 10 ? iso : undefined;
}

function partsOf(text: string, order: DateOrder): Parts {
  const [, first, separator, second, third] = NUMERIC.exec(text) ?? [];
  if (first !== undefined && third !== undefined) {
    if (first.length === 4) return [first, second, third];
    // 1.2.10 is a version, and 1-2-10 a part number.
    if (third.length < 4 && separator !== '/' && text.length < 'DD.MM.YY'.length) return [];
    return { dmy: [third, second, first], mdy: [third, first, second], ymd: [first, second, third] }[order];
  }
  const named = (DAY_FIRST.exec(text) ?? MONTH_FIRST.exec(text))?.groups;
  return named ? [named.year, monthNamed(named.month ?? ''), named.day] : (EAST_ASIAN.exec(text)?.slice(1) ?? []);
}

function timeOfDay([, hours, minutes, seconds = '00', fraction, half, zone = '']: Parts): string | undefined {
  let hour = Number(hours);
  if (hour > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  if (half) hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  const clock = `${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}`;
  return `T${clock}${/^[a-z]/i.test(zone) ? 'Z' : zone}`;
}

/** The date in ISO 8601, or undefined if the cell is no date. `order` counts only where the cell leaves it open. */
export function readDate(cell: string, order: DateOrder): string | undefined {
  if (cell.length > LONGEST_DATE) return undefined;
  const iso = ISO.exec(cell);
  if (iso && !/T\d\d:\d\d$/.test(cell)) return calendarDay(iso.slice(1)) && cell;
  const clock = TIME.exec(cell);
  const day = calendarDay(partsOf(cell.slice(0, clock?.index), order));
  const time = clock ? timeOfDay(clock) : '';
  return day === undefined || time === undefined ? undefined : day + time;
}

/** Nowhere is the month written first with points between. */
export const isDotted = (cell: string): boolean => /^\d\d?\./.test(cell);

export const hasShortYear = (cell: string): boolean => !/\d{4}/.test(cell.replace(TIME, ''));
