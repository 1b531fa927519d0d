import type { LabelFacetRequest } from '../facet/facet.js';
import { showValue } from '../schema/json-text.js';
import { checkApart, checkMembers, invalidRequest } from '../search/request-checks.js';
import type { Hit, TopHits } from '../search/top-hits.js';
import type { CompareHits } from '../sort/sort-order.js';
import type { GroupRequest } from './group.js';

const SUBJECT = 'The grouping';

export type Grouping = GroupRequest & Required<Pick<GroupRequest, 'limit' | 'offset' | 'hitLimit' | 'hitOffset'>>;

/** A group and the best of its documents. */
export interface Leader {
  readonly value: string | null;
  readonly best: Hit;
}

/** Checks all that can be checked without a schema, and fills in the defaults. */
export function parseGrouping(request: GroupRequest, after: Hit | undefined): Grouping {
  checkMembers(SUBJECT, request, {
    field: 'string',
    sort: 'array',
    limit: 'count',
    offset: 'count',
    hitLimit: 'count',
    hitOffset: 'count',
    countGroups: 'boolean',
    values: 'array',
  });
  checkApart(SUBJECT, request, 'values', ['sort', 'limit', 'offset']);
  if (request.field === undefined) throw invalidRequest(`${SUBJECT} needs a "field".`);
  if (after) throw invalidRequest('A grouped search cannot have an "after": page it with the grouping\'s "offset".');
  for (const value of request.values ?? []) {
    if (value === null || typeof value === 'string') continue;
    throw invalidRequest(`${SUBJECT}'s "values" must be strings or null, not ${showValue(value)}.`);
  }
  const { limit = 10, offset = 0, hitLimit = 1, hitOffset = 0 } = request;
  return { ...request, limit, offset, hitLimit, hitOffset };
}

/** The first `limit` groups. One of the first groups of all is among the first wherever its best document is. */
export function firstLeaders(leaders: readonly Leader[], order: CompareHits, limit: number): Leader[] {
  const first = new Map<string | null, Leader>();
  for (const leader of leaders.toSorted((a, b) => order(a.best, b.best))) {
    if (first.size < limit && !first.has(leader.value)) first.set(leader.value, leader);
  }
  return [...first.values()];
}

/** Groups are counted as the labels of a facet. */
export function groupCountFacets(field: string): { groups: LabelFacetRequest } {
  return { groups: { field, limit: 0, leastOnly: true, countLabels: true, sideways: false } };
}

/** From the exact result of a search for `groupCountFacets`. The matches with no value are one more group. */
export function groupCountOf({ facets, total }: Pick<TopHits, 'facets' | 'total'>): number {
  const { labelCount = 0, total: labelled } = facets!.groups;
  return labelCount + Number(total > labelled);
}
