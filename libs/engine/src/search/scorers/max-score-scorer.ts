import { accumulators } from '../workspace.js';
import { DisjunctionScorer, SUM } from './disjunction-scorer.js';
import { docAt, EXCLUDE, floorWithMargin, PREFER, REQUIRE, type Scorer } from './scorer.js';

interface Clause {
  readonly scorer: Scorer;
  /** Its best score in the current window. */
  maxScore: number;
  isEssential: boolean;
}

/**
 * The sum of the clauses that match, by block-max MAXSCORE. In each window, clauses whose best scores add up to no
 * more than the floor cannot make a hit by themselves. Only the others, the essential ones, propose candidates.
 */
export class MaxScoreScorer extends DisjunctionScorer {
  override readonly markCost: number;
  override readonly prefersMarking = true;
  /** By rising best score for each posting, which is the order in which it pays to leave them out. */
  private readonly order: Clause[];

  constructor(scorers: readonly Scorer[]) {
    super(scorers, SUM);
    this.markCost = scorers.reduce((sum, scorer) => sum + scorer.markCost, 0);
    this.order = scorers.map((scorer) => ({ scorer, maxScore: 0, isEssential: true }));
  }

  override maxScore(from: number, to: number): number {
    let sum = 0;
    for (const clause of this.order) sum += clause.maxScore = clause.scorer.maxScore(from, to);
    return sum;
  }

  override collect(from: number, to: number, floor: number, batch: number): number {
    if (floor < 0) return super.collect(from, to, floor, batch);
    const best = this.maxScore(from, to);
    if (best <= floor) return 0;
    floor = floorWithMargin(floor, best);
    this.sortClauses();

    let optionalBest = 0;
    let essentials = 0;
    for (const clause of this.order) {
      clause.isEssential = optionalBest + clause.maxScore > floor;
      if (clause.isEssential) essentials++;
      else optionalBest += clause.maxScore;
    }

    // A clause may leave out a doc that could not reach the floor with every other clause's best.
    const table = essentials > 1 ? accumulators.take() : 0;
    let size = 0;
    for (const { scorer, maxScore, isEssential } of this.order) {
      if (!isEssential) continue;
      size = scorer.collect(from, to, floor - (best - maxScore), batch);
      if (table) this.accumulate(table, from, batch, size);
    }
    if (table) size = this.drain(table, from, to, floor - optionalBest, batch);
    return this.addOptional(batch, size, floor, optionalBest);
  }

  override apply(role: number, batch: number, size: number, floor: number): number {
    if (role === REQUIRE) return super.apply(role, batch, size, floor);
    if (role === EXCLUDE || floor < 0) {
      for (let i = 0; i < this.clauses.length && size > 0; i++) size = this.clauses[i].apply(role, batch, size, floor);
      return size;
    }
    const best = this.maxScore(docAt(batch, 0), docAt(batch, size - 1) + 1);
    this.sortClauses();
    for (const clause of this.order) clause.isEssential = false;
    return this.addOptional(batch, size, floorWithMargin(floor, best), best);
  }

  override mark(from: number, to: number, bits: number): void {
    for (const clause of this.clauses) clause.mark(from, to, bits);
  }

  /** Adds the clauses that are not essential, which can add at most `rest`. The most telling go first. */
  private addOptional(batch: number, size: number, floor: number, rest: number): number {
    for (let i = this.order.length - 1; i >= 0 && size > 0; i--) {
      const { scorer, maxScore, isEssential } = this.order[i];
      if (isEssential || maxScore === 0) continue;
      rest -= maxScore;
      size = scorer.apply(PREFER, batch, size, floor - rest);
    }
    return size;
  }

  /** An insertion sort, since the order hardly changes from one window to the next. */
  private sortClauses(): void {
    const { order } = this;
    for (let i = 1; i < order.length; i++) {
      const clause = order[i];
      let at = i;
      for (; at > 0 && scoresMorePerPosting(order[at - 1], clause); at--) order[at] = order[at - 1];
      order[at] = clause;
    }
  }
}

function scoresMorePerPosting(a: Clause, b: Clause): boolean {
  return a.maxScore * b.scorer.cost > b.maxScore * a.scorer.cost;
}

export function unionOf(scorers: readonly Scorer[]): Scorer | undefined {
  return scorers.length > 1 ? new MaxScoreScorer(scorers) : scorers[0];
}
