import { ConjunctionScorer } from '../scorers/conjunction-scorer.js';
import { ConstantScorer } from '../scorers/constant-scorer.js';
import { atLeast, bestPlus, DisjunctionScorer } from '../scorers/disjunction-scorer.js';
import { unionOf } from '../scorers/max-score-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import type { LeafContext } from '../search-context.js';
import { explainMatching, scorersOf, Weight } from './weight.js';

export interface BooleanClauses {
  readonly must: readonly Weight[];
  readonly filter: readonly Weight[];
  readonly should: readonly Weight[];
  readonly mustNot: readonly Weight[];
  /** At least 1 if no clause is required. */
  readonly minimumShouldMatch: number;
}

export class BooleanWeight extends Weight {
  constructor(private readonly clauses: BooleanClauses) {
    super();
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const { must, filter, mustNot, minimumShouldMatch } = this.clauses;
    const required = scorersOf(filter.length > 0 ? [...must, ...filter] : must, leaf);
    if (required.length < must.length + filter.length) return undefined;
    const should = scorersOf(this.clauses.should, leaf);
    if (should.length < minimumShouldMatch) return undefined;

    let optional;
    if (minimumShouldMatch === 0) optional = unionOf(should);
    else if (minimumShouldMatch === should.length) required.push(...should);
    else if (minimumShouldMatch === 1) required.push(unionOf(should)!);
    else required.push(new DisjunctionScorer(should, atLeast(minimumShouldMatch)));

    const excluded = unionOf(scorersOf(mustNot, leaf));
    if (required.length === 1 && !optional && !excluded) return required[0];
    return new ConjunctionScorer(required, optional, excluded, leaf.segment.maxDoc);
  }

  protected describe(leaf: LeafContext, doc: number) {
    const { must, should } = this.clauses;
    return { description: 'the sum of:', details: explainMatching([...must, ...should], leaf, doc) };
  }
}

export class DisjunctionMaxWeight extends Weight {
  constructor(
    private readonly clauses: readonly Weight[],
    private readonly tieBreaker: number,
  ) {
    super();
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const scorers = scorersOf(this.clauses, leaf);
    return scorers.length > 1 ? new DisjunctionScorer(scorers, bestPlus(this.tieBreaker)) : scorers[0];
  }

  protected describe(leaf: LeafContext, doc: number) {
    const description = this.tieBreaker === 0 ? 'the best of:' : `the best plus ${this.tieBreaker} times the rest of:`;
    return { description, details: explainMatching(this.clauses, leaf, doc) };
  }
}

export class ConstantScoreWeight extends Weight {
  /** `inner` must score zero. */
  constructor(
    private readonly inner: Weight,
    private readonly score: number,
  ) {
    super();
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const scorer = this.inner.scorer(leaf);
    return scorer && new ConstantScorer(scorer, this.score);
  }

  protected describe() {
    return { description: 'a constant score', details: [] };
  }
}
