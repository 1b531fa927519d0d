import { EngineError } from '../errors.js';
import { checkDrillDowns } from '../facet/drill-down.js';
import { parentJoinOf } from '../group/child-hits.js';
import type { FieldChoice } from '../index/stored-document.js';
import type { Query } from '../query/query.js';
import { checkQuery } from '../query/validate.js';
import { allHits, withHits } from '../search/hit-details.js';
import type { SearchOptions, StatisticsOptions } from '../search/search-options.js';
import { gatherStatistics, sumStatistics, type Statistics } from '../search/statistics.js';
import type { Hit, TopHits } from '../search/top-hits.js';
import { suggestAcross } from '../suggest/across-parts.js';
import { checkSuggestRequest } from '../suggest/request.js';
import type { SuggestRequest, SuggestResult } from '../suggest/suggestion.js';
import { DelegatingSearcher, type SearchCalls } from './delegating-searcher.js';
import { searchParts } from './merge-parts.js';
import type { Deadline, FetchedHit, FetchOptions, Searchable, SearchRequest } from './searchable.js';

/**
 * Searches several parts at once, with the scores and the order that one index of all their segments would give.
 * No two parts may have a place in common. Closing it closes them.
 */
export class MultiSearcher extends DelegatingSearcher {
  readonly #fanOut: FanOut;

  constructor(parts: readonly Searchable[]) {
    const fanOut = new FanOut([...parts]);
    super(
      parts.flatMap((part) => part.places),
      fanOut,
      () => fanOut.close(),
    );
    this.#fanOut = fanOut;
  }

  /** The part that a hit came from. */
  searcherOf(hit: Pick<Hit, 'place'>): Searchable {
    return this.#fanOut.partAt(hit.place);
  }
}

class FanOut implements SearchCalls {
  readonly #partByPlace = new Map<number, Searchable>();

  constructor(private readonly parts: readonly Searchable[]) {
    for (const part of parts) {
      for (const place of part.places) {
        if (this.#partByPlace.has(place)) {
          const message = `Two searchers have a segment at place ${place}. Open each reader with its own "firstPlace".`;
          throw new EngineError('invalid-argument', message);
        }
        this.#partByPlace.set(place, part);
      }
    }
  }

  partAt(place: number): Searchable {
    const part = this.#partByPlace.get(place);
    if (!part) throw new EngineError('invalid-argument', `No searcher has a segment at place ${place}.`);
    return part;
  }

  async search(query: Query, request: SearchRequest = {}): Promise<TopHits> {
    if (this.parts.length === 1) return this.parts[0].search(query, request);

    const { fetch, ...options } = request;
    const { deadline, signal } = options;
    const statistics = options.statistics ?? (await this.#wholeStatistics(...queriesIn(query, options), options));
    const top = await searchParts(this.parts, query, { ...options, statistics });
    return fetch
      ? withHits(top, await this.fetch(query, allHits(top), { ...fetch, statistics, deadline, signal }))
      : top;
  }

  async statistics(query: Query, filter?: Query, options?: StatisticsOptions): Promise<Statistics> {
    return sumStatistics(await Promise.all(this.parts.map((part) => part.statistics(query, filter, options))));
  }

  async fetch(query: Query, hits: readonly Hit[], options: FetchOptions = {}): Promise<FetchedHit[]> {
    const owners = hits.map((hit) => this.partAt(hit.place));
    const { explain } = options;
    const children = hits.some((hit) => hit.children) ? {} : undefined;
    const statistics = explain
      ? (options.statistics ?? (await this.#wholeStatistics(...queriesIn(query, { children }), options)))
      : undefined;
    const fetched = new Array<FetchedHit>(hits.length);
    await Promise.all(
      [...new Set(owners)].map(async (part) => {
        const ranks = [...hits.keys()].filter((rank) => owners[rank] === part);
        const own = ranks.map((rank) => hits[rank]);
        const answers = await part.fetch(query, own, { ...options, statistics });
        ranks.forEach((rank, index) => (fetched[rank] = answers[index]));
      }),
    );
    return fetched;
  }

  async suggest(request: SuggestRequest): Promise<SuggestResult> {
    if (this.parts.length === 1) return this.parts[0].suggest(request);
    checkSuggestRequest(request);
    const { filter } = request;
    const statistics =
      request.statistics ?? (filter && (await this.#wholeStatistics({ type: 'all' }, filter, request)));
    return suggestAcross((each) => Promise.all(this.parts.map((part) => part.suggest(each))), {
      ...request,
      statistics,
    });
  }

  async get(id: string, choice?: FieldChoice): Promise<string | undefined> {
    const sources = await Promise.all(this.parts.map((part) => part.get(id, choice)));
    return sources.find((source) => source !== undefined);
  }

  #wholeStatistics(query: Query, filter: Query | undefined, { deadline, signal }: Deadline): Promise<Statistics> {
    return gatherStatistics((known) => this.statistics(query, filter, { known, deadline, signal }));
  }

  async close(): Promise<void> {
    await Promise.all(this.parts.map((part) => part.close()));
  }
}

/** A query and a filter that between them hold every clause that the search will need statistics for. */
function queriesIn(query: Query, { filter, drillDown, children }: SearchOptions): [Query, Query | undefined] {
  if (drillDown === undefined && children === undefined) return [query, filter];
  checkQuery(query);
  const filters = [...(filter ? [filter] : []), ...checkDrillDowns(drillDown).flatMap((entry) => entry.query ?? [])];
  return [
    children ? { type: 'boolean', should: [query, parentJoinOf(query).query] } : query,
    filters.length > 0 ? { type: 'boolean', filter: filters } : undefined,
  ];
}
