// What the char filters, tokenizers and filters have in common: a table of options, and the limits on their output.
import { EngineError } from '../../errors.js';
import { isJsonObject, showValue } from '../../schema/json-text.js';
import type { Token } from '../analyzer.js';

export interface Option<Value> {
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
  /** Without one, the option is required. */
  readonly fallback?: { readonly value: Value };
}

/** Calls `add` for each stretch of the text that is a token. */
export type Splitter = (text: string, add: (start: number, end: number) => void) => void;

/** One type of char filter, tokenizer or filter. */
export interface PartType<Made, Context = undefined> {
  readonly options: Readonly<Record<string, Option<unknown>>>;
  create(options: object, context: Context): Made;
}

export function partType<Options extends object, Made, Context = undefined>(
  options: { readonly [Name in keyof Options]: Option<Options[Name]> },
  create: (options: Options, context: Context) => Made,
): PartType<Made, Context> {
  return { options, create };
}

export const optional = <Value>(option: Option<Value>, value: Value): Option<Value> => ({
  ...option,
  fallback: { value },
});

export const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && [...(value as unknown[])].every((item) => typeof item === 'string');

export const TEXT: Option<string> = { expected: 'a string', test: (value) => typeof value === 'string' };
export const TEXTS: Option<readonly string[]> = { expected: 'an array of strings', test: isTexts };

export const flag = (value: boolean): Option<boolean> =>
  optional({ expected: 'true or false', test: (given) => typeof given === 'boolean' }, value);

export const integer = (min: number, max: number): Option<number> => ({
  expected: `a whole number from ${min} to ${max}`,
  test: (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
});

export const invalidChain = (message: string): EngineError => new EngineError('invalid-schema', message);

export function checkRange(min: number, max: number): void {
  if (min > max) throw invalidChain(`A "min" of ${min} is above the "max" of ${max}.`);
}

/** Checks one part, and gives a copy of it with every option in the table's order. */
export function normalizePart(
  kind: string,
  types: Readonly<Record<string, Pick<PartType<unknown>, 'options'>>>,
  given: unknown,
): { type: string } {
  const part = typeof given === 'string' ? { type: given } : given;
  if (!isJsonObject(part)) throw invalidChain(`A ${kind} must be a name or an object, not ${showValue(part)}.`);
  const { type } = part;
  if (typeof type !== 'string' || !Object.hasOwn(types, type)) {
    throw invalidChain(`There is no ${kind} type ${showValue(type)}. The types are ${Object.keys(types).join(', ')}.`);
  }
  const { options } = types[type];
  const unknown = Object.keys(part).find((key) => key !== 'type' && !Object.hasOwn(options, key));
  if (unknown !== undefined) {
    const known = Object.keys(options).join(', ') || 'none';
    throw invalidChain(`The ${type} ${kind} has the unknown option ${showValue(unknown)}. Its options are: ${known}.`);
  }
  const values = Object.entries(options).flatMap(([name, { expected, test, fallback }]): [string, unknown][] => {
    const value = part[name];
    if (value === undefined && fallback) return fallback.value === undefined ? [] : [[name, fallback.value]];
    if (test(value)) return [[name, structuredClone(value)]];
    const found = value === undefined ? '' : `, not ${showValue(value)}`;
    throw invalidChain(`The ${type} ${kind} needs "${name}" to be ${expected}${found}.`);
  });
  return { type, ...Object.fromEntries(values) };
}

/** A chain holds a value's tokens as objects, and n-grams and synonyms multiply them. */
export const MAX_TOKENS = 4_000_000;

export function addToken(tokens: Token[], token: Token): void {
  if (tokens.push(token) > MAX_TOKENS) {
    throw new EngineError('invalid-argument', `The text has more tokens than the limit of ${MAX_TOKENS}.`);
  }
}
