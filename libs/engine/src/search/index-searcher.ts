import { EngineError } from '../errors.js';
import type { Query } from '../query/query.js';
import { checkQuery } from '../query/validate.js';
import type { Leaf } from '../segment/leaf.js';
import { countMatches } from './count-matches.js';
import { explanation, type Explanation } from './explanation.js';
import { PartContext, RecordingContext, SearchContext } from './search-context.js';
import type { Statistics } from './statistics.js';
import { findTopHits, placeOf, type Hit, type TopHits } from './top-hits.js';
import { createWeight, UNSCORED } from './weights/create-weight.js';
import { startLeaf } from './workspace.js';

export interface CountOptions {
  /** Documents must also match this, which adds nothing to their scores. */
  readonly filter?: Query;
  /** For searching one part of a larger index: the sum of every part's `statistics`. */
  readonly statistics?: Statistics;
  /** In epoch milliseconds. Past it, the search stops with the error `timeout`. */
  readonly deadline?: number;
}

export interface SearchOptions extends CountOptions {
  /** How many hits to give. Default 10. */
  readonly limit?: number;
  /** Makes `total` exact. */
  readonly count?: boolean;
  /** The last hit of the page before. */
  readonly after?: Hit;
}

/** Searches one point in time, on the calling thread. It holds nothing of its own, so it is cheap to make. */
export class IndexSearcher {
  constructor(private readonly reader: { readonly leaves: readonly Leaf[] }) {}

  search(query: Query, options: SearchOptions = {}): TopHits {
    const { limit = 10, after } = options;
    if (!(limit >= 0 && (Number.isInteger(limit) || limit === Infinity))) {
      throw new EngineError('invalid-argument', `limit must be a whole number, 0 or more, not ${limit}`);
    }
    const context = this.contextFor(options);
    const whole = filtered(query, options.filter);
    const top =
      limit === 0
        ? { hits: [], total: 0, totalExact: false }
        : findTopHits(createWeight(whole, context, 1), context, limit, after);
    if (!options.count || top.totalExact) return top;
    return { hits: top.hits, total: countMatches(createWeight(whole, context, UNSCORED), context), totalExact: true };
  }

  count(query: Query, options: CountOptions = {}): number {
    const context = this.contextFor(options);
    return countMatches(createWeight(filtered(query, options.filter), context, UNSCORED), context);
  }

  /** This searcher's share of what scoring the query needs to know. */
  statistics(query: Query, filter?: Query, { deadline }: Pick<CountOptions, 'deadline'> = {}): Statistics {
    startLeaf();
    const context = new RecordingContext(this.reader.leaves, deadline);
    createWeight(filtered(query, filter), context, 1);
    return context.recorded;
  }

  explain(query: Query, hit: Pick<Hit, 'place' | 'doc'>, options: Omit<CountOptions, 'filter'> = {}): Explanation {
    const context = this.contextFor(options);
    const index = this.indexOf(hit.place);
    const { segment, deletions } = context.leaves[index];
    if (deletions?.has(segment.checked(hit.doc))) return explanation(0, 'the document is deleted');
    const weight = createWeight(filtered(query, undefined), context, 1);
    startLeaf();
    return (
      weight.explain({ segment, index }, segment.checked(hit.doc)) ?? explanation(0, 'the document does not match')
    );
  }

  leaf(place: number): Leaf {
    return this.reader.leaves[this.indexOf(place)];
  }

  private indexOf(place: number): number {
    const { leaves } = this.reader;
    const index = leaves.findIndex((_, i) => placeOf(leaves, i) === place);
    if (index < 0) throw new EngineError('invalid-argument', `this searcher has no segment at place ${place}`);
    return index;
  }

  private contextFor({ statistics, deadline }: CountOptions): SearchContext {
    const { leaves } = this.reader;
    return statistics ? new PartContext(leaves, statistics, deadline) : new SearchContext(leaves, deadline);
  }
}

function filtered(query: Query, filter: Query | undefined): Query {
  const whole: Query = filter ? { type: 'boolean', must: [query], filter: [filter] } : query;
  checkQuery(whole);
  return whole;
}
