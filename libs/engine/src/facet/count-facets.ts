import { eachBatch } from '../search/each-batch.js';
import { eachLeaf } from '../search/each-leaf.js';
import type { Matches } from '../search/matches.js';
import type { SearchFields } from '../search/search-fields.js';
import type { CountBatch, FacetCounter } from './facet-counter.js';
import { checkFacets, facetSubject, isRangeFacet, type Facets } from './facet-request.js';
import type { FacetResult } from './facet.js';
import { LabelCounter } from './label-counter.js';
import { RangeCounter } from './range-counter.js';

export interface CountedFacets {
  readonly facets: Record<string, FacetResult>;
  /** How many documents match the search, if that came to light. */
  readonly total?: number;
}

/**
 * Counts all the facets in one pass over the matches, except that each field that is drilled into and counted sideways
 * takes a pass of its own, without its drill-downs.
 */
export function countFacets(facets: Facets, matches: Matches, fields: SearchFields): CountedFacets {
  const counters = checkFacets(facets).map(([name, request]) => {
    const { field = name, sideways = true } = request;
    const counter: FacetCounter = isRangeFacet(request)
      ? new RangeCounter(facetSubject(name), field, request, fields)
      : new LabelCounter(facetSubject(name), field, request, fields);
    const isOfField = !isRangeFacet(request) || request.expression === undefined;
    return { name, counter, without: sideways && isOfField && matches.isDrilled(field) ? field : undefined };
  });

  try {
    let total: number | undefined;
    for (const without of new Set(counters.map((facet) => facet.without))) {
      const ofPass = counters.filter((facet) => facet.without === without).map((facet) => facet.counter);
      const seen = countPass(ofPass, matches, without);
      if (without === undefined) total = seen;
    }
    const results = counters.map(({ name, counter }) => [name, counter.result(matches.context)] as const);
    return { facets: Object.fromEntries(results), total };
  } finally {
    for (const { counter } of counters) counter[Symbol.dispose]();
  }
}

function countPass(counters: readonly FacetCounter[], matches: Matches, without: string | undefined): number {
  const { context } = matches;
  const needsScores = counters.some((counter) => counter.needsScores);
  let seen = 0;
  eachLeaf(matches.weight(needsScores, without), context, (scorer, leaf) => {
    let counts: CountBatch[] | undefined;
    eachBatch(scorer, context, leaf, (batch, size) => {
      counts ??= counters.flatMap((counter) => counter.forSegment(leaf.segment) ?? []);
      for (const count of counts) count(batch, size);
      seen += size;
    });
  });
  return seen;
}
