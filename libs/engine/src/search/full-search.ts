import { countFacets } from '../facet/count-facets.js';
import { drillDownFilters } from '../facet/drill-down.js';
import { ChildFinder } from '../group/child-hits.js';
import { findGroups } from '../group/find-groups.js';
import { groupCountFacets, groupCountOf, parseGrouping } from '../group/group-request.js';
import type { GroupRequest } from '../group/group.js';
import type { Query } from '../query/query.js';
import type { Schema } from '../schema/schema.js';
import { findSortedHits } from '../sort/sorted-hits.js';
import { Sorter } from '../sort/sorter.js';
import { countMatches } from './count-matches.js';
import { HitDetails } from './hit-details.js';
import { Matches } from './matches.js';
import { checkKind } from './request-checks.js';
import type { SearchContext } from './search-context.js';
import { SearchFields } from './search-fields.js';
import { DEFAULT_LIMIT, type SearchOptions } from './search-options.js';
import { TimeLimit } from './time-limit.js';
import { findTopHits, type TopHits } from './top-hits.js';

/**
 * A search with a sort, facets, groups or details for its hits. Hits and facets are found in separate passes: the one
 * skips most matches, and the other needs no scores, so together they cost less than one pass that does both.
 */
export function fullSearch(query: Query, options: SearchOptions, schema: Schema, context: SearchContext): TopHits {
  const { facets, group, children, passTimeMs, scores = false } = options;
  checkKind('"scores"', scores, 'boolean');
  checkKind('"passTimeMs"', passTimeMs, 'count');
  const timeLimit = passTimeMs === undefined ? undefined : new TimeLimit(passTimeMs);
  const fields = new SearchFields(schema, options.virtualFields);
  const matches = new Matches(context, query, options.filter, drillDownFilters(options.drillDown, fields), timeLimit);
  const sorter = new Sorter(options.sort, fields);
  const childFinder = children === undefined ? undefined : new ChildFinder(children, query, fields, context);
  const details = new HitDetails(matches, fields, { known: sorter.needsScores, wanted: scores }, childFinder);

  const counted = facets === undefined ? undefined : countFacets(facets, matches, fields);
  const top =
    group === undefined ? findHits(matches, sorter, options) : groupHits(matches, sorter, fields, group, options);
  let total = top.totalExact ? top.total : counted?.total;
  if (options.count && !timeLimit?.wasReached) total ??= countMatches(matches.weight(false), context);
  return {
    ...details.addTo(top),
    ...(total !== undefined && { total, totalExact: true }),
    ...(counted && { facets: counted.facets }),
    ...(timeLimit?.wasReached && {
      total: Math.max(top.total, total ?? 0, counted?.total ?? 0),
      totalExact: false,
      stoppedEarly: true,
    }),
  };
}

function findHits(matches: Matches, sorter: Sorter, { limit = DEFAULT_LIMIT, after }: SearchOptions): TopHits {
  if (after && !sorter.isByRelevance) sorter.checkAfter(after);
  if (limit === 0) return { hits: [], total: 0, totalExact: false };
  const weight = matches.weight(sorter.needsScores);
  return sorter.isByRelevance
    ? findTopHits(weight, matches.context, limit, after)
    : findSortedHits(weight, matches.context, sorter, limit, after);
}

function groupHits(
  matches: Matches,
  sorter: Sorter,
  fields: SearchFields,
  request: GroupRequest,
  { after }: SearchOptions,
): TopHits {
  const grouping = parseGrouping(request, after);
  fields.typeOf(grouping.field, 'Grouping', ['keyword']);
  const top = findGroups(matches, grouping, grouping.sort ? new Sorter(grouping.sort, fields) : sorter, sorter);
  if (!grouping.countGroups) return top;
  const { facets } = countFacets(groupCountFacets(grouping.field), matches, fields);
  return { ...top, groupCount: groupCountOf({ facets, total: top.total }) };
}
