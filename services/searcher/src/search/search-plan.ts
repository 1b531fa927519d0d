import { ApiError, problemOf, type SearchRequest } from '@skerry/api';
import { type FetchRequest, parseQuery, type Query, type Schema } from '@skerry/engine';
import type { Settings } from '@skerry/service';

/** A request in the engine's terms. */
export interface SearchPlan {
  readonly query: Query;
  readonly filter?: Query;
  readonly limit: number;
  readonly count: boolean;
  readonly fetch: FetchRequest;
}

function highlightedFields({ highlight }: SearchRequest, schema: Schema): readonly string[] | undefined {
  if (typeof highlight !== 'boolean') return highlight;
  if (!highlight) return undefined;
  const hasWords = (name: string) => schema.field(name)?.type === 'text' || schema.field(name)?.type === 'keyword';
  return schema.defaultFields
    .map((entry) => schema.boostedField(entry).name)
    .filter((name) => hasWords(name) && schema.field(name)?.stored !== false);
}

function parse(key: 'query' | 'filter', request: SearchRequest, schema: Schema, settings: Settings): Query | undefined {
  const { maxQueryBytes, maxClauses, maxDepth } = settings;
  const text = request[key];
  if (text === undefined || text.trim() === '') return undefined;
  if (Buffer.byteLength(text) > maxQueryBytes) {
    throw new ApiError('limit-exceeded', `The ${key} is longer than ${maxQueryBytes} bytes (--max-query-bytes).`);
  }
  try {
    const limits = { maxBytes: maxQueryBytes, maxClauses, maxDepth };
    return parseQuery(text, { schema, operator: request.operator, allowLeadingWildcard: true, ...limits });
  } catch (error) {
    const { code, detail, position } = problemOf(error);
    throw key === 'filter' && code !== 'internal' ? new ApiError(code, `In the filter: ${detail}`, position) : error;
  }
}

export function planSearch(request: SearchRequest, schema: Schema, settings: Settings): SearchPlan {
  const { maxLimit } = settings;
  if (request.limit > maxLimit) {
    throw new ApiError('limit-exceeded', `"limit" may be at most ${maxLimit} (--max-limit). Use "cursor" for more.`);
  }
  return {
    query: parse('query', request, schema, settings) ?? { type: 'all' },
    filter: parse('filter', request, schema, settings),
    limit: request.limit,
    // With no hits to find, the lower bound would be 0, and the total is all that can have been wanted.
    count: request.count || request.limit === 0,
    fetch: { fields: request.return, highlight: highlightedFields(request, schema), explain: request.explain },
  };
}
