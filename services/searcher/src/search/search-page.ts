import type { SearchHit, SearchResponse } from '@skerry/api';
import type { FacetResult, FetchedHit, Searchable } from '@skerry/engine';
import type { TimedCaller } from '../timed-caller.js';
import type { Cursor } from './cursor.js';
import type { SearchPlan } from './search-plan.js';

export interface Page extends Omit<SearchResponse<string>, 'generation' | 'tookMs' | 'cursor'> {
  readonly next?: Omit<Cursor, 'generation'>;
}

export function hitOf(hit: FetchedHit): SearchHit<string> {
  const { id, score, sort, virtual, highlights, passages, explanation, children } = hit;
  return {
    id,
    score: Number.isNaN(score) ? undefined : score,
    sort,
    virtual,
    highlights,
    passages,
    explanation,
    children: children && { total: children.total, hits: children.hits.map(hitOf) },
    document: hit.source,
  };
}

function facetsOf(facets: Readonly<Record<string, FacetResult>>): Pick<Page, 'facets' | 'facetTotals'> {
  const each = <T>(pick: (facet: FacetResult) => T) =>
    Object.fromEntries(Object.entries(facets).map(([name, facet]) => [name, pick(facet)]));
  return {
    facets: each(({ counts }) => counts),
    facetTotals: each(({ total, labelCount }) => ({ total, labelCount })),
  };
}

export async function searchPage(
  searcher: Searchable,
  plan: SearchPlan,
  { deadline, signal }: TimedCaller,
  from?: Cursor,
): Promise<Page> {
  const { query, ranking, page, fetch } = plan;
  const found = await searcher.search(
    query,
    Object.assign({ fetch, deadline, signal, after: from?.after }, ranking, page),
  );
  const seen = (from?.seen ?? 0) + found.hits.length;
  const last = found.hits.length === page.limit ? found.hits.at(-1) : undefined;
  const after = last && { score: last.score, place: last.place, doc: last.doc, sort: last.sort };

  // The last page has no cursor. Only when the total leaves it open is it worth looking for one more hit.
  let hasMore = found.total > seen;
  if (after && !hasMore && !found.totalExact) {
    hasMore = (await searcher.search(query, { ...ranking, limit: 1, deadline, signal, after })).hits.length > 0;
  }
  const facets = found.facets && facetsOf(found.facets);
  return {
    total: Math.max(found.total, seen),
    totalExact: found.totalExact,
    next: after && hasMore ? { seen, after } : undefined,
    hits: found.hits.map(hitOf),
    facets: facets?.facets,
    facetTotals: facets?.facetTotals,
    groups: found.groups?.map(({ value, total, hits }) => ({ value, total, hits: hits.map(hitOf) })),
    groupCount: found.groupCount,
  };
}
