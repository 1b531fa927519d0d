// Makes one result from those of several parts. Later rounds are ordinary searches, so any `Searchable` can be a part.
import { checkFacets, isRangeFacet } from '../facet/facet-request.js';
import type { FacetRequest, FacetResult } from '../facet/facet.js';
import { mergeFacet, openingChoice, type LabelChoice } from '../facet/merge-facet.js';
import { firstLeaders, groupCountFacets, groupCountOf, parseGrouping, type Grouping } from '../group/group-request.js';
import type { Group, GroupRequest } from '../group/group.js';
import type { Query } from '../query/query.js';
import { DEFAULT_LIMIT, type SearchOptions } from '../search/search-options.js';
import type { TopHits } from '../search/top-hits.js';
import { hitOrder, parseSort } from '../sort/sort-order.js';
import type { Searchable } from './searchable.js';

/** `options` must have the statistics of all the parts. */
export async function searchParts(
  parts: readonly Searchable[],
  query: Query,
  options: SearchOptions,
): Promise<TopHits> {
  const order = hitOrder(parseSort(options.sort));
  const facets = checkFacets(options.facets);
  const grouping = options.group === undefined ? undefined : parseGrouping(options.group, options.after);
  const opening: SearchOptions = {
    ...options,
    ...(options.facets && { facets: Object.fromEntries(facets.map(([name, facet]) => [name, openingFacet(facet)])) }),
    ...(grouping && { group: openingGroups(grouping) }),
  };
  const results = await Promise.all(parts.map((part) => part.search(query, opening)));

  const rounds = new LaterRounds(parts, query, options, results);
  const [counted, groups, groupCount] = await Promise.all([
    Promise.all(facets.map(async ([name, facet]) => [name, await rounds.facet(name, facet)] as const)),
    grouping && rounds.groups(grouping),
    grouping?.countGroups ? rounds.groupCount(grouping.field) : undefined,
  ]);
  return {
    hits: results
      .flatMap((result) => result.hits)
      .sort(order)
      .slice(0, options.limit ?? DEFAULT_LIMIT),
    total: results.reduce((total, result) => total + result.total, 0),
    totalExact: results.every((result) => result.totalExact),
    ...(options.facets && { facets: Object.fromEntries(counted) }),
    ...(results.some((result) => result.stoppedEarly) && { stoppedEarly: true }),
    ...(groups && { groups }),
    ...(groupCount !== undefined && { groupCount }),
  };
}

function openingFacet(facet: FacetRequest): FacetRequest {
  return isRangeFacet(facet) ? facet : withChoice(facet, openingChoice(facet));
}

const NO_CHOICE: Record<keyof LabelChoice, undefined> = {
  limit: undefined,
  order: undefined,
  after: undefined,
  minCount: undefined,
  labels: undefined,
  countLabels: undefined,
};

function withChoice(facet: FacetRequest, choice: LabelChoice): FacetRequest {
  return { ...facet, ...NO_CHOICE, ...choice };
}

/** A part cannot know what to pass over, so it gives everything up to the end of the page. */
function openingGroups({ field, sort, values, limit, offset, hitLimit, hitOffset }: Grouping): GroupRequest {
  return { field, hitLimit: hitOffset + hitLimit, ...(values ? { values } : { sort, limit: offset + limit }) };
}

class LaterRounds {
  /** The options that decide what matches. */
  private readonly matching: SearchOptions;

  constructor(
    private readonly parts: readonly Searchable[],
    private readonly query: Query,
    private readonly options: SearchOptions,
    private readonly opening: readonly TopHits[],
  ) {
    const { filter, drillDown, virtualFields, statistics, deadline, signal } = options;
    this.matching = { filter, drillDown, virtualFields, statistics, deadline, signal, limit: 0 };
  }

  async facet(name: string, facet: FacetRequest): Promise<FacetResult> {
    const ask = async (choice: LabelChoice | undefined, part: number): Promise<FacetResult | undefined> => {
      if (!choice) return undefined;
      const facets = { [name]: withChoice(facet, choice) };
      return (await this.parts[part].search(this.query, { ...this.matching, facets })).facets![name];
    };
    const merge = mergeFacet(
      facet,
      this.opening.map((result) => result.facets![name]),
    );
    let step = merge.next();
    while (!step.done) step = merge.next(await Promise.all(step.value.map(ask)));
    return step.value;
  }

  async groups(grouping: Grouping): Promise<Group[]> {
    const { values, limit, offset, hitLimit, hitOffset, sort = this.options.sort } = grouping;
    const leaders = values
      ? []
      : this.opening.flatMap(({ groups = [] }) => groups.map(({ value, best }) => ({ value, best: best! })));
    const chosen =
      values?.map((value) => ({ value })) ??
      firstLeaders(leaders, hitOrder(parseSort(sort)), offset + limit).slice(offset);
    const wanted = chosen.map(({ value }) => value);
    const shares = await Promise.all(this.parts.map((_, part) => this.groupsOf(part, grouping, wanted)));

    const order = hitOrder(parseSort(this.options.sort));
    return chosen.map((group) => {
      const own = shares.flatMap((share) => share.get(group.value) ?? []);
      const hits = own.flatMap((share) => share.hits).sort(order);
      const total = own.reduce((sum, share) => sum + share.total, 0);
      return { ...group, total, hits: hits.slice(hitOffset, hitOffset + hitLimit) };
    });
  }

  async groupCount(field: string): Promise<number> {
    return groupCountOf(
      await searchParts(this.parts, this.query, { ...this.matching, facets: groupCountFacets(field) }),
    );
  }

  /** A part that gave fewer groups than it was asked for has no others. */
  private async groupsOf(
    part: number,
    grouping: Grouping,
    wanted: readonly (string | null)[],
  ): Promise<Map<string | null, Group>> {
    const known = new Map(this.opening[part].groups!.map((group) => [group.value, group]));
    const values = wanted.filter((value) => !known.has(value));
    if (values.length === 0 || known.size < grouping.offset + grouping.limit) return known;
    const group = openingGroups({ ...grouping, values });
    const options = { ...this.options, facets: undefined, passTimeMs: undefined, group };
    const { groups = [] } = await this.parts[part].search(this.query, options);
    for (const found of groups) known.set(found.value, found);
    return known;
  }
}
