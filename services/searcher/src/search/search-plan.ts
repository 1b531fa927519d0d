import { ApiError, type CheckedSearchRequest } from '@skerry/api';
import type { FetchRequest, Query, Schema, SearchOptions } from '@skerry/engine';
import { boostedField } from '@skerry/engine/internal';
import type { Settings } from '@skerry/service';
import type { Resolve } from './query-reader.js';

/** A request in the engine's terms. */
export interface SearchPlan {
  readonly query: Query;
  /** What decides which hits there are, and their order. */
  readonly ranking: Pick<SearchOptions, 'filter' | 'drillDown' | 'sort' | 'virtualFields'>;
  /** What else is wanted of this page. */
  readonly page: Pick<SearchOptions, 'count' | 'scores' | 'facets' | 'group' | 'children'> & { readonly limit: number };
  readonly fetch: FetchRequest;
}

export function checkLimit(subject: string, wanted: number, { maxLimit }: Settings, advice = ''): void {
  if (wanted > maxLimit)
    throw new ApiError('limit-exceeded', `${subject} may be at most ${maxLimit} (--max-limit).${advice}`);
}

function checkSizes({ limit, facets = {}, group, children }: CheckedSearchRequest, settings: Settings): void {
  checkLimit('"limit"', limit, settings, ' Use "cursor" for more.');
  const labels = Object.values(facets).reduce((sum, facet) => sum + (facet.labels?.length ?? facet.limit ?? 0), 0);
  checkLimit('The labels of all "facets" together', labels, settings);
  const hits = group ? (group.offset + group.limit) * Math.max(1, group.hitOffset + group.hitLimit) : limit;
  checkLimit('In "group", (offset + limit) × (hitOffset + hitLimit)', hits, settings);
  checkLimit('The hits times the "limit" of "children"', hits * (children?.limit ?? 0), settings);
}

function highlightedFields(
  { highlight }: CheckedSearchRequest,
  schema: Schema,
  resolve: Resolve,
): FetchRequest['highlight'] {
  if (typeof highlight !== 'boolean') {
    return highlight.map((field, i) =>
      typeof field === 'string' ? field : { ...field, query: resolve(`highlight[${i}].query`, field.query) },
    );
  }
  if (!highlight) return undefined;
  const hasWords = (name: string) => schema.field(name)?.type === 'text' || schema.field(name)?.type === 'keyword';
  return schema.defaultFields
    .map((entry) => boostedField(schema, entry).name)
    .filter((name) => hasWords(name) && schema.field(name)?.stored !== false);
}

export function planSearch(
  request: CheckedSearchRequest,
  schema: Schema,
  settings: Settings,
  resolve: Resolve,
): SearchPlan {
  checkSizes(request, settings);
  const { limit, sort, virtualFields, scores, facets, group, children, explain } = request;
  const drillDown = request.drillDown?.map((one, i) => ({
    ...one,
    query: resolve(`drillDown[${i}].query`, one.query),
  }));
  return {
    query: resolve('query', request.query) ?? { type: 'all' },
    ranking: {
      filter: resolve('filter', request.filter),
      drillDown,
      sort: sort?.length ? sort : undefined,
      virtualFields,
    },
    // With no hits to find, the lower bound would be 0, and the total is all that can have been wanted.
    page: { limit, count: request.count || limit === 0, scores: scores ?? explain, facets, group, children },
    fetch: {
      fields: request.return,
      highlight: highlightedFields(request, schema, resolve),
      explain,
      maxBytes: settings.maxAnswerBytes,
    },
  };
}
