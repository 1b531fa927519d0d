import type { IndexReader } from '../index/index-reader.js';
import type { Query } from '../query/query.js';
import { checkQuery } from '../query/validate.js';
import { isJsonObject } from '../schema/json-text.js';
import { Schema } from '../schema/schema.js';
import type { Leaf } from '../segment/leaf.js';
import { checkSuggestRequest } from '../suggest/request.js';
import { suggest } from '../suggest/suggest.js';
import type { SuggestRequest, SuggestResult } from '../suggest/suggestion.js';
import { collectMatches, type Collector } from './collect-matches.js';
import { countMatches } from './count-matches.js';
import { explanation, type Explanation } from './explanation.js';
import { fullSearch } from './full-search.js';
import { PartContext, RecordingContext } from './part-contexts.js';
import { checkKind, invalidRequest } from './request-checks.js';
import { rewrite } from './rewrite.js';
import { SearchContext, type SearchedIndex } from './search-context.js';
import {
  DEFAULT_LIMIT,
  isPlainSearch,
  type CollectOptions,
  type CountOptions,
  type SearchOptions,
  type StatisticsOptions,
} from './search-options.js';
import type { Similarity } from './similarity.js';
import type { Statistics } from './statistics.js';
import { findTopHits, placeOf, type Hit, type TopHits } from './top-hits.js';
import { createWeight, UNSCORED } from './weights/create-weight.js';
import { startLeaf, withWorkspace } from './workspace.js';

export interface SearcherOptions {
  /** Your own scoring, by field name. It takes the place of the schema's, and turns pruning off where it is used. */
  readonly similarities?: Readonly<Record<string, Similarity>>;
}

/** Searches one point in time, on the calling thread. It holds nothing of its own, so it is cheap to make. */
export class IndexSearcher {
  constructor(reader: IndexReader, options?: SearcherOptions);
  /** @internal */
  constructor(reader: Pick<SearchedIndex, 'leaves' | 'schema'>, options?: SearcherOptions);
  constructor(
    private readonly reader: { readonly leaves: readonly Leaf[]; readonly schema?: Schema; hold?(): () => void },
    private readonly options: SearcherOptions = {},
  ) {
    if (!isJsonObject(reader) || !('leaves' in reader)) {
      throw invalidRequest('A searcher needs an IndexReader, which "await IndexReader.open(directory)" gives.');
    }
  }

  /** Live and deleted documents together. */
  get maxDoc(): number {
    return this.reader.leaves.reduce((sum, { segment }) => sum + segment.maxDoc, 0);
  }

  search(query: Query, options: SearchOptions = {}): TopHits {
    checkKind('The options of a search', options, 'object');
    const { limit = DEFAULT_LIMIT, after } = options;
    checkKind('"limit"', limit, 'count');
    const context = this.contextFor(options);
    if (!isPlainSearch(options)) {
      return withWorkspace(() => fullSearch(query, options, this.reader.schema ?? new Schema(), context));
    }
    const whole = filtered(query, options.filter);
    return withWorkspace(() => {
      const top =
        limit === 0
          ? { hits: [], total: 0, totalExact: false }
          : findTopHits(createWeight(whole, context, 1), context, limit, after);
      if (!options.count || top.totalExact) return top;
      return { hits: top.hits, total: countMatches(createWeight(whole, context, UNSCORED), context), totalExact: true };
    });
  }

  count(query: Query, options: CountOptions = {}): number {
    const context = this.contextFor(options);
    const whole = filtered(query, options.filter);
    return withWorkspace(() => countMatches(createWeight(whole, context, UNSCORED), context));
  }

  /** Calls `collector` for every match. It may read documents, but it cannot search. */
  collect(query: Query, collector: Collector, options: CollectOptions = {}): void {
    const { scores = true } = options;
    const context = this.contextFor(options);
    const whole = filtered(query, options.filter);
    // The collector may close the reader, which would free the memory that the search is reading.
    const release = this.reader.hold?.();
    try {
      withWorkspace(() =>
        collectMatches(createWeight(whole, context, scores ? 1 : UNSCORED), context, scores, collector),
      );
    } finally {
      release?.();
    }
  }

  /** Completes or corrects what someone has typed, from the live documents. */
  suggest(request: SuggestRequest): SuggestResult {
    checkSuggestRequest(request);
    return withWorkspace(() => suggest(request, this.contextFor(request)));
  }

  /** How many documents hold the term. Deleted ones count until they are merged away. */
  docFreq(field: string, term: string): number {
    return this.docFreqs([{ field, term }])[0];
  }

  docFreqs(terms: readonly { readonly field: string; readonly term: string }[]): number[] {
    const context = this.contextFor({});
    return terms.map(({ field, term }) => {
      checkKind('A field', field, 'string');
      checkKind('A term', term, 'string');
      return context.docFreq(context.locate(field, term));
    });
  }

  /** A query with the same matches and scores here, in which patterns and fuzzy terms are the terms that they find. */
  rewrite(query: Query, options: Omit<CountOptions, 'filter'> = {}): Query {
    checkQuery(query);
    return withWorkspace(() => rewrite(query, this.contextFor(options)));
  }

  /** @internal This searcher's share of what scoring the query needs to know. */
  statistics(query: Query, filter?: Query, { known, deadline }: StatisticsOptions = {}): Statistics {
    const context = new RecordingContext(this.#index, known, deadline);
    withWorkspace(() => createWeight(filtered(query, filter), context, 1));
    return context.recorded;
  }

  explain(query: Query, hit: Pick<Hit, 'place' | 'doc'>, options: Omit<CountOptions, 'filter'> = {}): Explanation {
    const context = this.contextFor(options);
    const index = this.indexOf(hit.place);
    const { segment, deletions } = context.leaves[index];
    const doc = segment.checked(hit.doc);
    if (deletions?.has(doc)) return explanation(0, 'the document is deleted');
    return withWorkspace(() => {
      const weight = createWeight(filtered(query, undefined), context, 1);
      startLeaf();
      return weight.explain({ segment, index }, doc) ?? explanation(0, 'the document does not match');
    });
  }

  /** @internal */
  leaf(place: number): Leaf {
    return this.reader.leaves[this.indexOf(place)];
  }

  get #index(): SearchedIndex {
    return { leaves: this.reader.leaves, schema: this.reader.schema, similarities: this.options.similarities };
  }

  private indexOf(place: number): number {
    const { leaves } = this.reader;
    const index = leaves.findIndex((_, i) => placeOf(leaves, i) === place);
    if (index < 0) throw invalidRequest(`The searcher has no segment at place ${place}.`);
    return index;
  }

  private contextFor({ statistics, deadline }: CountOptions): SearchContext {
    return statistics ? new PartContext(this.#index, statistics, deadline) : new SearchContext(this.#index, deadline);
  }
}

function filtered(query: Query, filter: Query | undefined): Query {
  const whole: Query = filter ? { type: 'boolean', must: [query], filter: [filter] } : query;
  checkQuery(whole);
  return whole;
}
