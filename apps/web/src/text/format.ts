const DAY_MS = 86_400_000;
const BYTE_UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB'];

export const grouped = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

export function byteSize(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  // Rounded first, so that 999,999 is 1 MB and not 1,000 kB.
  const rounded = Number(bytes.toPrecision(3));
  const unit = Math.min(Math.floor(Math.log10(rounded) / 3), BYTE_UNITS.length - 1);
  const amount = rounded / 1000 ** unit;
  return `${amount.toLocaleString('en', { maximumFractionDigits: amount < 10 ? 1 : 0 })} ${BYTE_UNITS[unit]}`;
}

export function duration(ms: number): string {
  if (ms < 1) return 'under 1 ms';
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  return ms < 120_000 ? `${(ms / 1000).toFixed(1)} s` : `${grouped(Math.round(ms / 60_000))} min`;
}

/** The start of the reader's own day, `daysBack` days before `now`. */
export function midnight(now: number, daysBack = 0): number {
  const date = new Date(now);
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() - daysBack).getTime();
}

export function day(time: number, now = Date.now()): string {
  const daysBack = Math.round((midnight(now) - midnight(time)) / DAY_MS);
  if (daysBack === 0) return 'Today';
  if (daysBack === 1) return 'Yesterday';
  if (daysBack > 1 && daysBack < 7) return `${daysBack} days ago`;
  return new Date(time).toLocaleDateString('en-GB', { day: 'numeric', month: 'short', year: 'numeric' });
}

export function languageName(tag: string): string {
  try {
    return new Intl.DisplayNames('en', { type: 'language' }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

/** `unit_price` and `unitPrice` are both "Unit price". */
export function fieldLabel(name: string): string {
  const words = name
    .replace(
      /(\p{Ll})(\p{Lu})(?=\p{Ll})/gu,
      (_, before: string, capital: string) => `${before} ${capital.toLowerCase()}`,
    )
    .replaceAll('_', ' ')
    .trim();
  return words.replace(/^./u, (first) => first.toUpperCase()) || name;
}

/** Any value of a document as one text. Whole numbers past 2⁵³ arrive as `bigint`s, which JSON refuses. */
export function plainText(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint') return value.toString();
  if (Array.isArray(value)) return value.map(plainText).filter(Boolean).join(', ');
  return JSON.stringify(value, (_key, part: unknown) => (typeof part === 'bigint' ? part.toString() : part));
}
