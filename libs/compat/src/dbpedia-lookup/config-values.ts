// The values of the two YAML files. As upstream's reader does, these take a number or a boolean in quotes.
import { UserError } from '@skerry/service/startup';
import type { Document } from 'yaml';
import { z } from 'zod';
import { FIELD_TYPES } from './field-types.js';

const DECIMAL = /^\s*([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[fd]?\s*$/i;
const BOOLEANS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/** A number as Java reads one. */
export function parseDecimal(text: string): number | undefined {
  const number = Number(DECIMAL.exec(text)?.[1]);
  return Number.isFinite(number) ? number : undefined;
}

const must = (expected: string) => ({
  error: ({ input }: { input?: unknown }) => (input === undefined ? 'is missing' : `must be ${expected}`),
});

const fromText = <T extends z.ZodType>(read: (text: string) => unknown, type: T) =>
  z.preprocess((value) => (typeof value === 'string' ? (read(value.trim()) ?? value) : value), type);

export const text = z
  .string(must('a text'))
  .trim()
  .min(1, 'is empty')
  .refine((value) => !value.includes('\uFFFD'), 'is not UTF-8. Save the file as UTF-8');
export const flag = fromText((word) => BOOLEANS.get(word.toLowerCase()), z.boolean(must('true or false')));
export const anyNumber = fromText(parseDecimal, z.number(must('a number')));
export const amount = fromText(parseDecimal, z.number(must('a number, 0 or more')).min(0));

export function wholeNumber(most = Infinity) {
  const expected = most === Infinity ? 'a whole number, 0 or more' : `a whole number from 0 to ${most}`;
  return fromText(parseDecimal, z.int(must(expected)).min(0).max(most));
}

export const oneOf = <const Names extends readonly string[]>(names: Names) =>
  fromText(
    (word) => names.find((name) => name.toLowerCase() === word.toLowerCase()),
    z.enum(names, must(`one of ${names.join(', ')}`)),
  );

export const fieldType = oneOf(FIELD_TYPES);
export const listOf = <T extends z.ZodType>(item: T) => z.array(item, must('a list'));
export const keys = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape, must('keys and values'));

/** A key with no value counts as absent, and so does an empty item of a list. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.filter((item) => item !== null).map(withoutNulls);
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).filter(([, member]) => member !== null);
  return Object.fromEntries(entries.map(([key, member]) => [key, withoutNulls(member)]));
}

function describe(issue: z.core.$ZodIssue): string {
  const named = (...more: string[]) => JSON.stringify(z.core.toDotPath([...issue.path, ...more]));
  if (issue.code === 'unrecognized_keys') return `${named(...issue.keys.slice(0, 1))} is not a known key`;
  return `${issue.path.length > 0 ? named() : 'the whole'} ${issue.message}`;
}

/** Throws a `UserError` that names the file, the key and the reason. */
export function checkConfig<T extends z.ZodType>(type: T, document: Document, name: string): z.output<T> {
  let value;
  try {
    value = withoutNulls(document.toJS() ?? {});
  } catch {
    throw new UserError(`In ${name}: its aliases are undefined, circular or too many.`);
  }
  const { data, error } = type.safeParse(value);
  if (!error) return data;
  // A misspelled key also makes the right one missing, and says more.
  const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0]!;
  throw new UserError(`In ${name}: ${describe(issue)}.`);
}
