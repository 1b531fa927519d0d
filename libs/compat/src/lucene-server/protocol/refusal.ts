import { ApiError } from '@skerry/api/errors';

const LONGEST_SHOWN = 60;

/** `path` is a place in a request, such as `search > facets[0] > dim`. */
export const refusal = (path: string, reason: string): ApiError =>
  new ApiError('invalid-request', `${path}: ${reason}`);

/** A short form of a user's value, for a message. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  const text = String(value);
  const short = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return typeof value === 'string' ? JSON.stringify(short) : short;
}

const CALLERS_MISTAKES = ['query-syntax', 'invalid-query', 'too-complex', 'invalid-schema', 'invalid-argument'];

/** Puts the place in the request before a mistake that the engine found, and drops the engine's own name for it. */
export function placed(path: string, error: unknown): unknown {
  // Known by its code, so that an indexing thread need not load the whole engine for this module.
  if (!(error instanceof Error && 'code' in error && CALLERS_MISTAKES.includes(error.code as string))) return error;
  return refusal(path, error.message.replace(/^At query\S*: /, ''));
}

export function at<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(path, error);
  }
}
