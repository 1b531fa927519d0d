import type { SearchRequest } from '@skerry/client';
import type { Address, Filter } from '../address/address.js';
import type { Facet } from '../profile/facets.js';
import type { Profile } from '../profile/profile.js';

export const PAGE_SIZE = 20;
export const SNIPPET_LENGTH = 130;
export const MOST_SNIPPETS = 2;

/** The part of an address that decides the results. */
export type Search = Pick<Address, 'query' | 'syntax' | 'sort' | 'filters'>;

export const isBlank = (query: string): boolean => query.trim() === '';

/** In the simple syntax every word narrows the search, whatever the index's operator, as people expect of a search box. */
export function queryOf({ query, syntax }: Pick<Search, 'query' | 'syntax'>): SearchRequest['query'] {
  if (isBlank(query)) return undefined;
  return syntax === 'lucene' ? query : { type: 'queryString', text: query, syntax, operator: 'and', prefixLast: true };
}

export function chosenKeys(facet: Facet, filters: readonly Filter[]): string[] {
  const keys = filters
    .filter(({ field, key }) => field === facet.field && facet.drillDown(key, 0))
    .map(({ key }) => key);
  return facet.choice === 'many' ? [...new Set(keys)] : keys.slice(0, 1);
}

/** Chooses an option, or lets it go if it was chosen. */
export function toggled(filters: readonly Filter[], { field, choice }: Facet, key: string): Filter[] {
  const isIt = (filter: Filter) => filter.field === field && filter.key === key;
  if (filters.some(isIt)) return filters.filter((filter) => !isIt(filter));
  return [...filters.filter((filter) => choice === 'many' || filter.field !== field), { field, key }];
}

/** Empty for the best match. */
export function sortOf({ query, sort }: Search, profile: Profile): string {
  if (profile.sorts.some(({ key }) => key === sort)) return sort;
  return (isBlank(query) && profile.browsingSort) || '';
}

export function searchRequest(search: Search, profile: Profile, now: number): SearchRequest {
  const sort = sortOf(search, profile);
  const facets = profile.facets.map((facet) => ({ facet, chosen: chosenKeys(facet, search.filters) }));
  const snippets = { offsets: true, maxSnippets: MOST_SNIPPETS, snippetLength: SNIPPET_LENGTH };
  return {
    query: queryOf(search),
    limit: PAGE_SIZE,
    count: true,
    sort: sort ? [sort] : undefined,
    highlight: profile.markedFields.map((field) => ({ field, ...snippets })),
    facets: Object.fromEntries(facets.map(({ facet, chosen }) => [facet.field, facet.request(chosen, now)])),
    drillDown: facets.flatMap(({ facet, chosen }) => chosen.flatMap((key) => facet.drillDown(key, now) ?? [])),
  };
}
