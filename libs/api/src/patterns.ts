import { z } from 'zod';
import { ApiError } from './errors.js';
import { parseRequest } from './parse-request.js';
import { integerParameter, textParameter } from './query-string.js';

const term = textParameter.min(1, 'expected some text').optional();

export const matchesParameters = z.strictObject({
  key: term.describe('The key to find.'),
  contains: term.describe('In place of `key`: a part of the keys to find.'),
  limit: integerParameter.default(100).describe('How many files a page covers.'),
  cursor: textParameter.optional().describe('From the last answer, for the next page.'),
});

export interface CheckedMatchesRequest {
  readonly term: string;
  /** Whether a key must equal the term. Otherwise it must contain it. */
  readonly exact: boolean;
  /** How many files a page covers. */
  readonly limit: number;
  readonly cursor?: string;
}

export interface PatternMatch {
  /** Its place among the patterns, from 0. */
  readonly pattern: number;
  /** In bytes, of the start of the whole match. */
  readonly offset: number;
  readonly match: string;
  readonly captures: readonly string[];
}

export interface KeyMatches {
  /** As the first match of the first file spells it. */
  readonly key: string;
  readonly files: readonly { readonly id: string; readonly matches: readonly PatternMatch[] }[];
}

export interface MatchesResponse {
  readonly generation: number;
  /** Absent on the last page. */
  readonly cursor?: string;
  readonly keys: readonly KeyMatches[];
}

export function parseMatchesParameters(parameters: unknown): CheckedMatchesRequest {
  const { key, contains, ...page } = parseRequest(matchesParameters, parameters);
  if (key !== undefined && contains === undefined) return { term: key, exact: true, ...page };
  if (contains !== undefined && key === undefined) return { term: contains, exact: false, ...page };
  throw new ApiError('invalid-request', 'Give either "key", for one key, or "contains", for a part of one.');
}
