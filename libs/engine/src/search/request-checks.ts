// A request may come from JSON or from JavaScript, so its shape is checked as well as its meaning.
import { EngineError } from '../errors.js';
import { isJsonObject, showValue } from '../schema/json-text.js';

export const invalidRequest = (message: string): EngineError => new EngineError('invalid-argument', message);

export type MemberKind = keyof typeof KINDS | readonly string[];

const isScalar = (value: unknown): boolean =>
  ['string', 'number', 'bigint', 'boolean'].includes(typeof value) && !Number.isNaN(value);
const isString = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => (Number.isInteger(value) || value === Infinity) && (value as number) >= 0;

const KINDS = {
  string: { test: isString, name: 'a string' },
  strings: { test: (value: unknown) => Array.isArray(value) && value.every(isString), name: 'an array of strings' },
  boolean: { test: (value: unknown) => typeof value === 'boolean', name: 'true or false' },
  count: { test: isCount, name: 'a whole number, 0 or more' },
  scalar: { test: isScalar, name: 'a string, a number, true or false' },
  array: { test: Array.isArray, name: 'an array' },
  object: { test: isJsonObject, name: 'an object' },
  function: { test: (value: unknown) => typeof value === 'function', name: 'a function' },
};

/** `kind` may be a list of the strings that are allowed. `undefined` passes. */
export function checkKind(subject: string, value: unknown, kind: MemberKind): void {
  if (value === undefined || (typeof kind === 'string' ? KINDS[kind].test(value) : kind.includes(value as string)))
    return;
  const wanted = typeof kind === 'string' ? KINDS[kind].name : `one of ${kind.map(showValue).join(', ')}`;
  throw invalidRequest(`${subject} must be ${wanted}, not ${showValue(value)}.`);
}

/** Checks that `value` is an object whose members are all known and of the right kind. */
export function checkMembers<T extends object>(subject: string, value: T, kinds: Record<keyof T, MemberKind>): void {
  if (!isJsonObject(value)) throw invalidRequest(`${subject} must be an object, not ${showValue(value)}.`);
  for (const [key, member] of Object.entries(value)) {
    if (!Object.hasOwn(kinds, key)) {
      const known = Object.keys(kinds).join(', ');
      throw invalidRequest(`${subject} has the unknown key ${showValue(key)}. Its keys are ${known}.`);
    }
    checkKind(`${subject}'s "${key}"`, member, kinds[key as keyof T]);
  }
}

/** Refuses any of the `others` beside `key`. */
export function checkApart<T>(
  subject: string,
  value: T,
  key: keyof T & string,
  others: readonly (keyof T & string)[],
): void {
  const other = value[key] === undefined ? undefined : others.find((name) => value[name] !== undefined);
  if (other) throw invalidRequest(`${subject} cannot have both "${key}" and "${other}".`);
}

export function checkAtMost(things: string, count: number, limit: number): void {
  if (count > limit) throw invalidRequest(`There are ${count} ${things}, and the limit is ${limit}.`);
}
