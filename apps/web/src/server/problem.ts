import { SkerryError, type SkerryErrorCode } from '@skerry/client';

const hasCode = (error: unknown, ...codes: SkerryErrorCode[]): error is SkerryError =>
  error instanceof SkerryError && codes.includes(error.code);

export const isKeyProblem = (error: unknown): boolean => hasCode(error, 'unauthorized');

/** A gateway with nothing behind it gives a `bad-answer`. */
export const isOutage = (error: unknown): boolean => hasCode(error, 'unreachable', 'no-answer', 'bad-answer');

export const isQueryProblem = (error: unknown): error is SkerryError =>
  hasCode(error, 'query-syntax', 'invalid-query', 'too-complex', 'limit-exceeded');

export const isExpiredCursor = (error: unknown): boolean => hasCode(error, 'generation-gone', 'invalid-cursor');
