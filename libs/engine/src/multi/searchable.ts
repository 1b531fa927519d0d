import type { ChildHits } from '../group/group.js';
import type { HighlightRequest, HitHighlights } from '../highlight/hit-highlighter.js';
import type { FieldChoice } from '../index/stored-document.js';
import type { Query } from '../query/query.js';
import type { Explanation } from '../search/explanation.js';
import type { SearchOptions, StatisticsOptions } from '../search/search-options.js';
import type { Statistics } from '../search/statistics.js';
import type { Hit, TopHits } from '../search/top-hits.js';
import type { SuggestRequest, SuggestResult } from '../suggest/suggestion.js';

export interface FetchRequest extends FieldChoice {
  /** Fields to make snippets from, each by its name or with options. */
  readonly highlight?: readonly (string | HighlightRequest)[];
  readonly explain?: boolean;
  /** Past about this many bytes of documents and highlights, the call fails with `limit-exceeded`. Default: any. */
  readonly maxBytes?: number;
}

export type Deadline = Pick<SearchOptions, 'deadline' | 'signal'>;

export type FetchOptions = FetchRequest & Deadline & Pick<SearchOptions, 'statistics'>;

export interface SearchRequest extends SearchOptions {
  /** Asks for each hit's id and document, and whatever else it names. */
  readonly fetch?: FetchRequest;
}

export interface FetchedHit extends Hit, HitHighlights {
  readonly id: string;
  /** The document as JSON text, in which a 64-bit number is exact. */
  readonly source: string;
  readonly explanation?: Explanation;
  readonly children?: ChildHits<FetchedHit>;
}

/** Hits come with their documents exactly when the request has `fetch`. */
export type ResultFor<R extends SearchRequest> = TopHits<R extends { fetch: FetchRequest } ? FetchedHit : Hit>;

/**
 * One point in time of an index, or of a part of one, wherever it is searched. One of your own must hand each call to
 * one of skerry's, with the arguments and the answer whole: they hold members that these types leave out.
 */
export interface Searchable extends AsyncDisposable {
  /** The places of its segments. A hit's `place` is one of them. */
  readonly places: readonly number[];
  search<R extends SearchRequest = SearchRequest>(query: Query, request?: R): Promise<ResultFor<R>>;
  /** What scoring the query needs to know of this part. With the sum over all parts, each scores as the whole would. */
  statistics(query: Query, filter?: Query, options?: StatisticsOptions): Promise<Statistics>;
  /** Completes hits that an earlier search for `query` gave, in the same order. */
  fetch(query: Query, hits: readonly Hit[], options?: FetchOptions): Promise<FetchedHit[]>;
  /** Completes or corrects what someone has typed, from the live documents. */
  suggest(request: SuggestRequest): Promise<SuggestResult>;
  /** The live document with this id, as JSON text. */
  get(id: string, choice?: FieldChoice): Promise<string | undefined>;
  /** Lets running calls finish. Later ones fail. */
  close(): Promise<void>;
}
