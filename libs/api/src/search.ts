import { z } from 'zod';
import { ApiError } from './errors.js';
import { parseRequest } from './parse-request.js';
import { booleanParameter, integerParameter, listParameter, textParameter } from './query-string.js';

const fieldNames = z.array(z.string());

const searchRequest = z.strictObject({
  query: z.string().optional(),
  syntax: z.literal('lucene').optional(),
  operator: z.enum(['and', 'or']).optional(),
  filter: z.string().optional(),
  limit: z.int().nonnegative().default(10),
  count: z.boolean().default(false),
  return: fieldNames.optional(),
  /** `true` stands for the index's default fields. */
  highlight: z.union([z.boolean(), fieldNames], { error: 'expected a list of field names, or true' }).default(false),
  minSequence: z.int().nonnegative().optional(),
  generation: z.int().nonnegative().optional(),
  cursor: z.string().optional(),
  explain: z.boolean().default(false),
  allowPartial: z.boolean().default(false),
});

/** Spelling only: what this gives is then held to `searchRequest`, which also refuses unknown keys. */
const searchParameters = z.looseObject({
  q: textParameter.optional(),
  limit: integerParameter.optional(),
  count: booleanParameter.optional(),
  return: listParameter.optional(),
  highlight: z.union([booleanParameter, listParameter]).optional(),
  minSequence: integerParameter.optional(),
  generation: integerParameter.optional(),
  explain: booleanParameter.optional(),
  allowPartial: booleanParameter.optional(),
});

/** A search as a caller writes it. */
export type SearchInput = z.input<typeof searchRequest>;
/** A checked search, with its defaults filled in. */
export type SearchRequest = z.output<typeof searchRequest>;

export interface Explanation {
  readonly value: number;
  readonly description: string;
  readonly details: readonly Explanation[];
}

/** Inside the services `Document` is JSON text, so that 64-bit numbers pass through untouched. */
export interface SearchHit<Document = Record<string, unknown>> {
  readonly id: string;
  readonly score: number;
  readonly document: Document;
  /** HTML snippets for each field that has a match. */
  readonly highlights?: Readonly<Record<string, readonly string[]>>;
  readonly explanation?: Explanation;
}

export interface SearchResponse<Document = Record<string, unknown>> {
  readonly generation: number;
  readonly total: number;
  /** When false, `total` is a lower bound. */
  readonly totalExact: boolean;
  readonly tookMs: number;
  /** Absent on the last page, and when shards are missing. */
  readonly cursor?: string;
  /** With `allowPartial`: the shards that were left out, if any were. */
  readonly missingShards?: readonly number[];
  readonly hits: readonly SearchHit<Document>[];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Parts of the interface that this version lacks get their own code, so that they do not read as typing mistakes. */
function refuseUnsupported(request: Record<string, unknown>): void {
  for (const key of ['sort', 'facets']) {
    if (request[key] !== undefined) throw new ApiError('not-supported', `"${key}" is not supported yet.`);
  }
  for (const key of ['query', 'filter']) {
    if (isObject(request[key])) {
      throw new ApiError('not-supported', `Query objects are not supported yet: write "${key}" in Lucene syntax.`);
    }
  }
  if (request.syntax === 'simple') throw new ApiError('not-supported', 'The "simple" syntax is not supported yet.');
}

export function parseSearchRequest(body: unknown): SearchRequest {
  if (isObject(body)) refuseUnsupported(body);
  return parseRequest(searchRequest, body);
}

/** Reads a search from a URL's parameters, where `q` is short for `query`. */
export function parseSearchParameters(parameters: unknown): SearchRequest {
  const { q, ...request } = parseRequest(searchParameters, parameters);
  if (q !== undefined && 'query' in request) throw new ApiError('invalid-request', 'Give "q" or "query", not both.');
  return parseSearchRequest({ query: q, ...request });
}
