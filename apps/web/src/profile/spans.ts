// Facets over a number or a date whose values are only known to lie between two ends. A key is `from..to`, without `to`.
import { type Facet, rangeFacet } from './facets.js';

const MOST_SPANS = 6;

/** Round numbers, evenly apart, from one that is at most `least` to one that is over `greatest`. */
export function roundSteps(least: number, greatest: number, smallest = 0): number[] {
  const rough = Math.max((greatest - least) / (MOST_SPANS - 1), smallest);
  if (!(rough > 0 && Number.isFinite(rough))) return [];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  // Three times 0.1 is not quite 0.3.
  const steps = Array.from({ length: MOST_SPANS + 3 }, (_, i) =>
    Number(((Math.floor(least / step) + i - 1) * step).toPrecision(15)),
  );
  const first = steps.findLastIndex((value) => value <= least);
  const last = steps.findIndex((value) => value > greatest);
  return first < 0 || last < 0 ? [] : [...new Set(steps.slice(first, last + 1))];
}

function spanFacet(
  { field, title, label }: Pick<Facet, 'field' | 'title' | 'label'>,
  steps: readonly string[],
  parse: (end: string) => number,
): Facet {
  const keys = steps.slice(1).map((to, i) => `${steps[i]}..${to}`);
  const boundsOf = (key: string) => {
    const [gte = NaN, lt = NaN] = key.split('..').map(parse);
    return Number.isFinite(gte + lt) && gte < lt ? { gte, lt } : undefined;
  };
  return rangeFacet({ field, title, label, choice: 'many' }, { keys, boundsOf });
}

export function numberSpans(field: string, title: string, least: number, greatest: number): Facet {
  // Years are numbers too, and take no comma.
  const show = (end: string) => (Math.abs(Number(end)) < 10_000 ? end : Number(end).toLocaleString('en'));
  const label = (key: string) => key.split('..').map(show).join(' to ');
  return spanFacet({ field, title, label }, roundSteps(least, greatest).map(String), Number);
}

function monthsOver(least: Date, greatest: Date): string[] {
  const months =
    (greatest.getUTCFullYear() - least.getUTCFullYear()) * 12 + greatest.getUTCMonth() - least.getUTCMonth();
  if (months >= 12) return [];
  return Array.from({ length: months + 2 }, (_, i) => {
    const month = new Date(least);
    month.setUTCMonth(least.getUTCMonth() + i, 1);
    return month.toISOString().slice(0, 7);
  });
}

function dateLabel(key: string): string {
  const [from = '', to = ''] = key.split('..');
  if (from.includes('-'))
    return new Date(from).toLocaleDateString('en', { month: 'long', year: 'numeric', timeZone: 'UTC' });
  const lastYear = Number(to) - 1;
  return lastYear === Number(from) ? String(lastYear) : `${Number(from)} to ${lastYear}`;
}

/** By month within a year, and otherwise by years. The ends are epoch milliseconds. */
export function dateSpans(field: string, title: string, least: number, greatest: number): Facet {
  const [first, last] = [new Date(least), new Date(greatest)];
  const months = monthsOver(first, last);
  const years = roundSteps(first.getUTCFullYear(), last.getUTCFullYear(), 1).map((year) =>
    String(year).padStart(4, '0'),
  );
  return spanFacet({ field, title, label: dateLabel }, months.length > 0 ? months : years, Date.parse);
}
