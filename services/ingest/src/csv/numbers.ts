import type { DecimalMark } from '@skerry/api';

const CURRENCY = /^([-−(]?)((?:[A-Z]{1,2})?\p{Sc})\s?|\s?(\p{Sc})(\)?)$/u;
const NEGATIVE = /^-(.+)$|^\((.+)\)$|^(.+)-$/;
const PLAIN = /^-?(?:[1-9]\d*|0)$/;

/** A whole part, bare or in groups of three (of two in India), then a fraction and an exponent. */
function numberPattern(mark: string, separators: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${separators}])(?:(?:\d{3}\2)*|(?:\d\d\2)+)\d{3}`;
  return new RegExp(String.raw`^\+?(\d*|${grouped})(?:[${mark}](\d+))?(?:e([-+]?\d{1,3}))?$`, 'i');
}

const PATTERNS = { point: numberPattern('.', ", '’"), comma: numberPattern(',', ". '’") };

/** The currency sign that a cell has before or after its number, and the rest. */
export function splitCurrency(cell: string): [currency: string, rest: string] {
  const match = CURRENCY.exec(cell);
  return match ? [match[2] ?? match[3] ?? '', cell.replace(CURRENCY, '$1$4')] : ['', cell];
}

/** The number as JSON, spelled one way for one value, or undefined if the cell is no number with this decimal mark. */
export function readNumber(cell: string, mark: DecimalMark): string | undefined {
  if (PLAIN.test(cell)) return cell;
  const text = cell
    .replace(/[\uff0b-\uff19\u00a0\u2009\u202f]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^[−–]/, '-');
  const negative = NEGATIVE.exec(text)?.slice(1).join('');
  const [, whole = '', , fraction = '', exponent] = PATTERNS[mark].exec(negative ?? text) ?? [];
  if (whole === '' && fraction === '') return undefined;
  const digits = `${negative ? '-' : ''}${whole.replace(/\D/g, '').replace(/^0+/, '') || '0'}`;
  if (exponent === undefined && !/[1-9]/.test(fraction)) return digits;
  const value = Number(`${digits}.${fraction}0e${exponent ?? 0}`);
  return Number.isFinite(value) ? String(value) : undefined;
}

/** Digits that would lose something as a number: `00123`, `+4930123456`, `555 123 456`, `12E34`, or over 18 of them. */
export function isCode(cell: string): boolean {
  return /^-?0\d|^\+\d{7,}$|^\+?\d+(?: \d+){2,}$|^\d+e\d+$|^-?\d{19,}$/i.test(cell);
}
