import { kernels } from '../kernels/kernels.js';
import type { ExpressionRangeQuery, FunctionScoreQuery } from '../query/query.js';
import { columnBounds, decodeDouble } from '../schema/column-value.js';
import { RefiningScorer } from '../search/scorers/refining-scorer.js';
import type { Scorer } from '../search/scorers/scorer.js';
import type { LeafContext } from '../search/search-context.js';
import { MatchAllWeight, SetWeight } from '../search/weights/set-weights.js';
import { explainMatching, Weight } from '../search/weights/weight.js';
import type { LeafValues, ValueSource } from './leaf-values.js';

const BATCH_SCORES = kernels.BATCH_SCORES.value;
/** About how many nanoseconds a short expression takes for one doc. */
const EXPRESSION_COST = 10;

/** Puts each candidate's value in the place of its score. `finish` makes scores of them, and gives the batch's size. */
class ValueScorer extends RefiningScorer {
  constructor(
    candidates: Scorer,
    private readonly values: LeafValues,
    bound: number,
    private readonly finish: (batch: number, size: number) => number,
  ) {
    super(candidates, bound, EXPRESSION_COST);
  }

  protected refine(batch: number, size: number): number {
    this.values.fill(batch, size, batch + BATCH_SCORES);
    return this.finish(batch, size);
  }
}

export class FunctionScoreWeight extends Weight {
  /** Unless `boost` is 0, pruning must be off. */
  constructor(
    private readonly query: FunctionScoreQuery,
    private readonly inner: Weight,
    private readonly source: ValueSource,
    private readonly boost: number,
  ) {
    super();
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const candidates = this.inner.scorer(leaf);
    if (!candidates) return undefined;
    const { boost } = this;
    const minScore = Math.fround(this.query.minScore ?? 0);
    return new ValueScorer(candidates, this.source.forSegment(leaf.segment), boost && Infinity, (batch, size) => {
      kernels.boostScores(batch, size, 1);
      const kept = minScore > 0 ? kernels.keepScoresBetween(batch, size, minScore, Infinity) : size;
      if (boost !== 1) kernels.boostScores(batch, kept, boost);
      return kept;
    });
  }

  protected describe(leaf: LeafContext, doc: number) {
    const value = `${this.boost === 1 ? '' : `${this.boost} times `}the value of ${this.query.expression}`;
    if (!this.source.needsScores) return { description: value, details: [] };
    return { description: `${value}, where _score is:`, details: explainMatching([this.inner], leaf, doc) };
  }
}

export class ExpressionRangeWeight extends SetWeight {
  constructor(
    score: number,
    private readonly query: ExpressionRangeQuery,
    private readonly source: ValueSource,
  ) {
    super(score, `a value of ${query.expression} in range`);
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const { gt, lt, gte = -Infinity, lte = Infinity } = this.query;
    const bounds = columnBounds('double', { gt, lt, gte, lte });
    if (!bounds) return undefined;
    const [lowest, highest] = bounds.map(decodeDouble);
    const { score } = this;
    const all = new MatchAllWeight(0).scorer(leaf);
    return new ValueScorer(all, this.source.forSegment(leaf.segment), score, (batch, size) => {
      // The double just below 0 is -0 in a column's order, but equal to 0 in a comparison.
      const kept = kernels.keepScoresBetween(batch, size, lowest, Object.is(highest, -0) ? -Number.MIN_VALUE : highest);
      kernels.setScores(batch, kept, score);
      return kept;
    });
  }
}
