import { createRequire } from 'node:module';
import type * as Re2 from 're2js';
import { showValue } from '../../schema/json-text.js';
import { invalidChain, type Option } from './parts.js';

const MAX_PATTERN_LENGTH = 4096;

export const PATTERN: Option<string> = {
  expected: `a regular expression of at most ${MAX_PATTERN_LENGTH} characters`,
  test: (value) => typeof value === 'string' && value.length <= MAX_PATTERN_LENGTH,
};

/** RE2 never backtracks, so a user's pattern cannot take exponential time. It is loaded with the first pattern. */
export function compilePattern(pattern: string): Re2.RE2JS {
  const { RE2JS } = createRequire(import.meta.url)('re2js') as typeof Re2;
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    throw invalidChain(`The pattern ${showValue(pattern)} is not valid in RE2's syntax: ${(error as Error).message}.`);
  }
}

export function checkGroup(pattern: Re2.RE2JS, group: number): void {
  if (group > pattern.groupCount())
    throw invalidChain(`The pattern ${showValue(pattern.pattern())} has no group ${group}.`);
}
