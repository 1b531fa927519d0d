// One value of a field: as a client writes it, and as the engine holds it.
import { asFloat } from '../../java-float.js';
import { parseLong } from '../../java-long.js';
import { dateFormat } from './date-format.js';
import type { Field } from './field.js';

export type Scalar = string | number | bigint | boolean;

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const BOOLEANS = new Map(Object.entries({ true: true, false: false, 1: true, 0: false }));

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

/** Undefined unless the JSON value suits the field. */
export function scalarOf(field: Field, value: unknown): Scalar | undefined {
  const number = typeof value === 'number' || typeof value === 'bigint' ? Number(value) : NaN;
  switch (field.type) {
    case 'boolean':
      return typeof value === 'boolean' ? value : undefined;
    case 'int':
      return (number | 0) === number ? number : undefined;
    case 'long':
      if (Number.isSafeInteger(number)) return number;
      return typeof value === 'bigint' && BigInt.asIntN(64, value) === value ? value : undefined;
    case 'float':
      return finite(asFloat(number));
    case 'double':
    case 'virtual':
      return finite(number);
    case 'datetime':
      return typeof value === 'string' ? dateFormat(field.dateTimeFormat!).parse(value) : undefined;
    default:
      return typeof value === 'string' ? value : undefined;
  }
}

export const decimalOf = (text: string): number | undefined => (DECIMAL.test(text.trim()) ? Number(text) : undefined);

/** The same for a CSV cell, a term or a facet's label. */
export function scalarOfText(field: Field, text: string): Scalar | undefined {
  switch (field.type) {
    case 'boolean':
      return BOOLEANS.get(text.trim().toLowerCase());
    case 'int':
    case 'long':
      return scalarOf(field, parseLong(text));
    case 'float':
    case 'double':
      return scalarOf(field, decimalOf(text));
    default:
      return scalarOf(field, text);
  }
}

/** What a client gets for a value that the engine has stored. */
export function retrieved(field: Field, value: unknown): unknown {
  if (field.type !== 'datetime') return value;
  return Array.isArray(value)
    ? value.map((each) => retrieved(field, each))
    : dateFormat(field.dateTimeFormat!).format(value as number);
}

/** The inverse of `scalarOfText`, as Java prints it. */
export function labelOf(field: Field, value: Scalar): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value === 'string') return value;
  const isWholeFraction = (field.type === 'float' || field.type === 'double') && /^-?\d+$/.test(String(value));
  return isWholeFraction ? `${value}.0` : String(retrieved(field, value));
}

/** What the field takes, for a message. */
export const expectedBy = ({ type, dateTimeFormat }: Field): string =>
  type === 'datetime' ? `datetime in the format "${dateTimeFormat}"` : type;
