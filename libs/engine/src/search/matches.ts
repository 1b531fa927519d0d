import type { Query } from '../query/query.js';
import { checkQuery } from '../query/validate.js';
import type { SearchContext } from './search-context.js';
import type { TimeLimit } from './time-limit.js';
import { createWeight, UNSCORED } from './weights/create-weight.js';
import type { Weight } from './weights/weight.js';

/** What one search matches: its query, its filter and its drill-downs. The passes of the search share its weights. */
export class Matches {
  private readonly weights = new Map<boolean, Weight>();
  private readonly whole: Query;

  constructor(
    readonly context: SearchContext,
    private readonly query: Query,
    private readonly filter: Query | undefined,
    private readonly drillDowns: ReadonlyMap<string, Query>,
    private readonly timeLimit?: TimeLimit,
  ) {
    this.whole = this.queryWithout(undefined);
    checkQuery(this.whole);
  }

  isDrilled(field: string): boolean {
    return this.drillDowns.has(field);
  }

  /** For one pass over the matches. `without` names a field whose drill-downs are left out. */
  weight(isScored: boolean, without?: string): Weight {
    const weight = this.untimedWeight(isScored, without);
    return this.timeLimit?.onPass(weight) ?? weight;
  }

  untimedWeight(isScored: boolean, without?: string): Weight {
    const boost = isScored ? 1 : UNSCORED;
    if (without !== undefined) return createWeight(this.queryWithout(without), this.context, boost);
    const weight = this.weights.get(isScored) ?? createWeight(this.whole, this.context, boost);
    this.weights.set(isScored, weight);
    return weight;
  }

  private queryWithout(without: string | undefined): Query {
    const filter = this.filter ? [this.filter] : [];
    for (const [field, query] of this.drillDowns) if (field !== without) filter.push(query);
    return filter.length > 0 ? { type: 'boolean', must: [this.query], filter } : this.query;
  }
}
