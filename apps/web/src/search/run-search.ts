import type { IndexClient, SearchRequest, SearchResponse } from '@skerry/client';
import type { Profile } from '../profile/profile.js';
import { isBlank, queryOf, type Search, searchRequest } from './search-request.js';
import { suggest } from './suggest.js';

export interface Outcome {
  /** What the results are for. Its query is the correction, if one was made. */
  readonly search: Search;
  /** What was typed, if it found nothing and a correction did. */
  readonly misspelt?: string;
  /** Further corrections. */
  readonly alternatives?: readonly string[];
  /** If the filters leave nothing: how many matches there are without them. */
  readonly unfiltered?: number;
  readonly request: SearchRequest;
  readonly response: SearchResponse;
}

const MOST_CORRECTIONS = 4;

/** Searches, and where that finds nothing, finds out what would. */
export async function runSearch(
  index: IndexClient,
  profile: Profile,
  search: Search,
  signal: AbortSignal,
): Promise<Outcome> {
  const run = async (query: string): Promise<Outcome> => {
    const request = searchRequest({ ...search, query }, profile, Date.now());
    return { search: { ...search, query }, request, response: await index.search(request, { signal }) };
  };
  const count = async (query: string, drillDown?: SearchRequest['drillDown']) =>
    (await index.search({ query: queryOf({ ...search, query }), drillDown, limit: 0 }, { signal })).total;

  const outcome = await run(search.query);
  const { drillDown } = outcome.request;
  if (outcome.response.total > 0) return outcome;
  const unfiltered = drillDown?.length ? await count(search.query) : 0;
  if (unfiltered > 0 || isBlank(search.query)) return { ...outcome, unfiltered };

  const correct = async (text: string, rest: string) => {
    const spellings = await suggest(index, profile, { type: 'spelling', text, limit: MOST_CORRECTIONS }, signal);
    const queries = spellings.map((spelling) => spelling + rest);
    // Each word of a correction is in the index, but no document need have them all.
    const counts = await Promise.all(queries.map((query) => count(query, drillDown)));
    return queries.filter((_, i) => counts[i] !== 0);
  };
  // The last word may be unfinished and not misspelt, so it is left alone if mending the others is enough.
  const lastWord = search.query.lastIndexOf(' ') + 1;
  const ofEarlierWords = await correct(search.query.slice(0, lastWord), search.query.slice(lastWord));
  const [best, ...alternatives] = ofEarlierWords.length > 0 ? ofEarlierWords : await correct(search.query, '');
  return best === undefined ? outcome : { ...(await run(best)), misspelt: search.query, alternatives };
}
