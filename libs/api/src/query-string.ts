import { z } from 'zod';
import { ApiError } from './errors.js';

// The URL's spellings of the types that a JSON body has of its own.

export const textParameter = z.string({ error: 'expected it once' });

/** A bare `?wait` means `?wait=true`. */
export const booleanParameter = z.stringbool({
  truthy: ['true', '1', ''],
  falsy: ['false', '0'],
  error: 'expected true or false',
});

export const integerParameter = textParameter.regex(/^\d+$/, 'expected a whole number, 0 or more').transform(Number);

/** `a,b`, or the parameter repeated. */
export const listParameter = z
  .union([z.string(), z.array(z.string())])
  .transform((lists) => [lists].flat().flatMap((list) => list.split(',').filter((name) => name !== '')));

/** Gives the parameters with `q` under the name that it is short for. */
export function withShortName(name: string, { q, ...rest }: { q?: string }): object {
  if (q !== undefined && name in rest) throw new ApiError('invalid-request', `Give "q" or "${name}", not both.`);
  return { [name]: q, ...rest };
}
