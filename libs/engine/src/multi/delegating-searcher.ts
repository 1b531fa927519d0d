import type { FieldChoice } from '../index/stored-document.js';
import type { Query } from '../query/query.js';
import type { StatisticsOptions } from '../search/search-options.js';
import type { Statistics } from '../search/statistics.js';
import type { Hit } from '../search/top-hits.js';
import type { SuggestRequest, SuggestResult } from '../suggest/suggestion.js';
import { CallGate } from './call-gate.js';
import type { LeafSearcher } from './leaf-searcher.js';
import type { FetchedHit, FetchOptions, ResultFor, Searchable, SearchRequest } from './searchable.js';

/** The calls of a `LeafSearcher`, answered now or later. */
export type SearchCalls = {
  [K in keyof LeafSearcher]: (
    ...args: Parameters<LeafSearcher[K]>
  ) => ReturnType<LeafSearcher[K]> | Promise<ReturnType<LeafSearcher[K]>>;
};

/** What all searchers share: they pass calls on while open, and close after the running ones. */
export class DelegatingSearcher implements Searchable {
  readonly places: readonly number[];
  readonly #calls: SearchCalls;
  readonly #gate: CallGate;

  /** @internal */
  constructor(places: readonly number[], calls: SearchCalls, cleanUp?: () => Promise<unknown>) {
    this.places = places;
    this.#calls = calls;
    this.#gate = new CallGate(cleanUp);
  }

  search<R extends SearchRequest = SearchRequest>(query: Query, request?: R): Promise<ResultFor<R>> {
    return this.#gate.run(() => this.#calls.search(query, request)) as Promise<ResultFor<R>>;
  }

  statistics(query: Query, filter?: Query, options?: StatisticsOptions): Promise<Statistics> {
    return this.#gate.run(() => this.#calls.statistics(query, filter, options));
  }

  fetch(query: Query, hits: readonly Hit[], options?: FetchOptions): Promise<FetchedHit[]> {
    return this.#gate.run(() => this.#calls.fetch(query, hits, options));
  }

  suggest(request: SuggestRequest): Promise<SuggestResult> {
    return this.#gate.run(() => this.#calls.suggest(request));
  }

  get(id: string, choice?: FieldChoice): Promise<string | undefined> {
    return this.#gate.run(() => this.#calls.get(id, choice));
  }

  close(): Promise<void> {
    return this.#gate.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
