import type { z } from 'zod';
import { ApiError } from './errors.js';

const quoted = (names: readonly string[]) => names.map((name) => JSON.stringify(name)).join(', ');

function describe(issue: z.core.$ZodIssue): string {
  const place = quoted([issue.path.join('.')]);
  const isTopLevel = issue.path.length === 0;
  if (issue.code === 'unrecognized_keys') {
    return `Unknown key ${quoted(issue.keys)}${isTopLevel ? '' : ` in ${place}`}.`;
  }
  return `${isTopLevel ? 'The request' : place} is not valid: ${issue.message.replace(/^Invalid \w+: /, '')}.`;
}

/** Gives `input` as the schema's type, or throws an error that names each key at fault. */
export function parseRequest<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new ApiError('invalid-request', result.error.issues.map(describe).join(' '));
}

/** `subject` starts the message of the error. No text at all reads as `{}`. */
export function parseJson(text: string, subject: string): unknown {
  try {
    return JSON.parse(text.trim() || '{}') as unknown;
  } catch (error) {
    throw new ApiError('invalid-json', `${subject} is not valid JSON: ${(error as Error).message}.`);
  }
}
