// The schemas here both validate requests and make the live docs.
import { z } from 'zod';
import { isObject } from './json.js';
import { refusal, shown } from './refusal.js';

const MAX_NAME_LENGTH = 200;

export const NO_EFFECT = 'Accepted, with no effect';

export const object = z.strictObject;
export const flag = (fallback: boolean) => z.boolean().default(fallback);
export const count = (least = 0) => z.int().min(least);

/** A whole number past 2^53 arrives as a `bigint`. */
export const exactNumber = z.union([z.number(), z.bigint()]).meta({ type: 'number' });

export const name = z
  .string()
  .max(MAX_NAME_LENGTH)
  .regex(/^[a-zA-Z_][a-zA-Z_0-9]*$/, 'invalid name: must be [a-zA-Z_][a-zA-Z_0-9]*');

export const indexName = z.string().describe('Name of the index');

/** An object whose keys are users' names, as it was sent. zod's own record would drop `__proto__`. */
export const byName = (member: z.ZodType) =>
  z.custom<Record<string, unknown>>(isObject, 'expected an object').meta({ type: 'names to', shape: () => member });

/** A value that holds others of its own kind. Whoever reads it checks it against `shape`, one level at a time. */
export const nested = (type: string, shape: () => z.ZodType) =>
  z
    .custom<string | object>((value) => typeof value === 'string' || isObject(value), `expected ${type}`)
    .meta({ type, shape });

export const ofClass = <Name extends string, Shape extends z.ZodRawShape>(className: Name, shape: Shape) =>
  object({ class: z.literal(className), ...shape });

type Classes = readonly [z.ZodObject, ...z.ZodObject[]];

/** One of the classes, for which a bare name is short. `rename` gives the class that a name, or none, stands for. */
export function oneClassOf<Options extends Classes>(options: Options, rename = (given?: string) => given) {
  const withClass = (value: unknown): unknown => {
    const given = typeof value === 'string' ? { class: value } : value;
    if (!isObject(given) || !(given.class === undefined || typeof given.class === 'string')) return given;
    return { ...given, class: rename(given.class) };
  };
  return z.preprocess(withClass, z.discriminatedUnion('class', options));
}

const placeOf = (path: string, steps: readonly PropertyKey[]): string =>
  path + steps.map((step) => (typeof step === 'number' ? `[${step}]` : ` > ${String(step)}`)).join('');

const missing = (place: string): Error =>
  refusal(place, `required parameter "${place.split(' > ').at(-1)}" is missing`);

function refusalFor(path: string, issue: z.core.$ZodIssue): Error {
  const place = placeOf(path, issue.path);
  const { input } = issue;
  if (issue.code === 'unrecognized_keys') {
    return refusal(`${place} > ${issue.keys[0]}`, `param ${issue.keys[0]} is unrecognized`);
  }
  if (input === undefined) return missing(place);
  if (issue.code === 'invalid_type') return refusal(place, `expected ${issue.expected} but got ${shown(input)}`);
  if (issue.code === 'invalid_value') {
    return refusal(place, `unrecognized value ${shown(input)}; expected one of ${issue.values.map(shown).join(', ')}`);
  }
  if (issue.code !== 'invalid_union') return refusal(place, issue.message);
  if (issue.errors.length === 0 && isObject(input)) {
    if (input.class === undefined) return missing(place);
    return refusal(place, `unrecognized or unsupported class ${shown(input.class)}; /docs lists the classes`);
  }
  // The alternative that has the right type knows what is really wrong.
  const meant = issue.errors.flat().find((own) => own.code !== 'invalid_type' || own.path.length > 0);
  if (meant) return refusalFor(place, meant);
  const expected = issue.errors.flat().flatMap((own) => (own.code === 'invalid_type' ? own.expected : []));
  return refusal(place, `expected ${[...new Set(expected)].join(' or ')} but got ${shown(input)}`);
}

/** Gives the value as the schema's type, or throws for its first fault. `path` is where it stands in the request. */
export function read<T>(schema: z.ZodType<T>, value: unknown, path: string): T {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  throw refusalFor(path, result.error.issues[0]!);
}
