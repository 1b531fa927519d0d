// Reads a search's request into the engine's terms.
import type { DrillDown, GroupRequest, Hit, Query, SearchOptions } from '@skerry/engine';
import { isString } from '../fields/field.js';
import { refusal } from '../protocol/refusal.js';
import { readDrillDown, readFacet, type Facet } from './facets.js';
import { QueryReader, type ChildHitsRequest } from './query-reader.js';
import type { SearchRequest } from './request.js';
import { Retrieval } from './retrieval.js';
import { checkLimit, type Scope } from './scope.js';
import { BY_SCORE, engineValues, readSort, type SortedBy } from './sort.js';

export interface Plan {
  readonly query: Query;
  readonly options: SearchOptions;
  readonly retrieval?: Retrieval;
  readonly facets?: readonly Facet[];
  readonly sort?: readonly SortedBy[];
  readonly groupSort?: readonly SortedBy[];
  readonly children?: ChildHitsRequest & { readonly sortedBy?: readonly SortedBy[] };
}

const keysOf = (sort: readonly SortedBy[] | undefined) => sort?.map(({ key }) => key);

function readQuery({ query, queryText }: SearchRequest, queries: QueryReader): Promise<Query> | Query {
  if (query === undefined)
    return queryText === undefined ? { type: 'all' } : queries.text(queryText, 'search > queryText');
  if (queryText !== undefined) throw refusal('search > query', 'cannot be given with queryText');
  return queries.object(query, 'search > query');
}

function readAfter(
  { searchAfter }: SearchRequest,
  sort: readonly SortedBy[] | undefined,
  { view }: Scope,
): Hit | undefined {
  if (!searchAfter) return undefined;
  const { lastDoc, lastScore, lastFieldValues } = searchAfter;
  const key = sort ? 'lastFieldValues' : 'lastScore';
  const path = `search > searchAfter > ${key}`;
  if (searchAfter[key] === undefined) throw refusal(path, `required parameter "${key}" is missing`);
  const values = sort && engineValues(sort, lastFieldValues!, path);
  // The engine pages a sort that is by score alone by the hit's score.
  const score = sort?.[0]?.name === 'score' ? Number(values?.[0]) : Math.fround(lastScore ?? NaN);
  return { ...view.addressOf(lastDoc), score, sort: values };
}

function readGrouping(
  grouping: NonNullable<SearchRequest['grouping']>,
  sort: readonly SortedBy[],
  { fields, host }: Scope,
): GroupRequest {
  const { groupsPerPage, groupStart, hitsPerGroup, doTotalGroupCount } = grouping;
  const field = fields.get(grouping.field, 'search > grouping > field');
  if (!field.isGrouped || !isString(field)) {
    throw refusal(
      'search > grouping > field',
      `field "${field.name}" must be an atom or text that was registered with group=true`,
    );
  }
  checkLimit(host, groupsPerPage * hitsPerGroup, 'search > grouping: groupsPerPage × hitsPerGroup');
  const offset = Math.min(groupStart, groupsPerPage);
  const page = { offset, limit: groupsPerPage - offset, hitLimit: hitsPerGroup };
  return { field: field.valuesKey, sort: keysOf(sort), ...page, countGroups: doTotalGroupCount };
}

export async function planSearch(request: SearchRequest, scope: Scope): Promise<Plan> {
  const { fields, host } = scope;
  const { grouping, highlightQuery, retrieveFields } = request;
  const queries = new QueryReader(scope, request.queryParser);
  const query = await readQuery(request, queries);
  const [childHits, secondChildHits] = queries.childHits;
  if (secondChildHits) throw refusal(secondChildHits.path, 'only one query of a search can have childHits');
  if (childHits && grouping) throw refusal('search > grouping', 'cannot be given with childHits');
  if (request.searchAfter && (childHits ?? grouping))
    throw refusal('search > searchAfter', 'cannot be given with grouping or childHits');

  const drillDown: DrillDown[] = [];
  for (const [index, given] of request.drillDowns.entries()) {
    drillDown.push(await readDrillDown(given, scope, queries, `search > drillDowns[${index}]`));
  }
  const marked = highlightQuery === undefined ? query : await queries.object(highlightQuery, 'search > highlightQuery');
  const highlighting = { query: marked, options: request.highlighter };
  const retrieval = retrieveFields && new Retrieval(retrieveFields, scope, highlighting, 'search > retrieveFields');
  const facets = request.facets?.map((given, index) => readFacet(given, scope, `search > facets[${index}]`));
  const sort = request.sort && readSort(request.sort.fields, fields, 'search > sort > fields');
  const groupSort =
    grouping && (grouping.sort ? readSort(grouping.sort, fields, 'search > grouping > sort') : BY_SCORE);
  const children = childHits && {
    ...childHits,
    sortedBy: childHits.sort && readSort(childHits.sort, fields, `${childHits.path} > sort`),
  };

  const virtualFields = fields.virtualFields([
    ...[sort, groupSort, children?.sortedBy].flatMap((keys = []) => keys.map(({ name }) => name)),
    ...(retrieval?.names ?? []),
    ...(request.facets ?? []).map(({ dim }) => dim),
    ...request.drillDowns.map(({ field }) => field),
  ]);
  const maxChildren = Math.min(children?.maxChildren ?? Infinity, host.settings.maxLimit);
  const options: SearchOptions = {
    ...scope.patience,
    limit: checkLimit(host, request.topHits, 'search > topHits'),
    count: true,
    passTimeMs: request.timeoutSec && Math.ceil(request.timeoutSec * 1000),
    after: readAfter(request, sort, scope),
    sort: keysOf(sort),
    scores: (request.sort?.doDocScores ?? false) || (grouping?.doDocScores ?? false),
    virtualFields: Object.keys(virtualFields).length > 0 ? virtualFields : undefined,
    facets: facets && Object.fromEntries(facets.map((facet, index) => [index, facet.request])),
    drillDown: drillDown.length > 0 ? drillDown : undefined,
    group: grouping && readGrouping(grouping, groupSort!, scope),
    children: children && { limit: maxChildren, sort: keysOf(children.sortedBy) },
  };
  return { query, options, retrieval, facets, sort, groupSort, children };
}
