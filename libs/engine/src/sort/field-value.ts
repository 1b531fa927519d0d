import { compareCodePoints } from '../codec/term-order.js';
import { decodeDouble, encodeDouble, MAX_LONG, MIN_LONG, type OrderedType } from '../schema/column-value.js';
import { showValue } from '../schema/json-text.js';
import { invalidRequest } from '../search/request-checks.js';
import type { FieldValue } from './sort.js';

/** The types of the fields whose values can be sorted and counted. */
export type ValueType = OrderedType | 'keyword';

export const VALUE_TYPES: readonly ValueType[] = ['keyword', 'long', 'double', 'date', 'boolean'];

export type CompareValues = (a: FieldValue, b: FieldValue) => number;

/** The order in which a segment holds the values of one field. */
export function compareValues(a: FieldValue, b: FieldValue): number {
  if (typeof a === 'string') return compareCodePoints(a, b as string);
  return a < b ? -1 : Number(a > b);
}

export function decodeValue(type: OrderedType, encoded: bigint): FieldValue {
  if (type === 'double') return decodeDouble(encoded);
  if (type === 'boolean') return encoded !== 0n;
  const number = Number(encoded);
  return Number.isSafeInteger(number) ? number : encoded;
}

export function encodeValue(type: OrderedType, value: FieldValue): bigint {
  return type === 'double' ? encodeDouble(Number(value)) : BigInt(value);
}

/** Refuses a value that no field of the type could hold. */
export function checkValue(subject: string, type: ValueType, value: unknown): void {
  if (!canHold(type, value)) throw invalidRequest(`${subject} has ${showValue(value)}, which is not a ${type} value.`);
}

function canHold(type: ValueType, value: unknown): boolean {
  if (type === 'keyword') return typeof value === 'string';
  if (type === 'boolean') return typeof value === 'boolean';
  if (typeof value !== 'number' && typeof value !== 'bigint') return false;
  if (type === 'double') return !Number.isNaN(value);
  return (typeof value === 'bigint' || Number.isInteger(value)) && value >= MIN_LONG && value <= MAX_LONG;
}
