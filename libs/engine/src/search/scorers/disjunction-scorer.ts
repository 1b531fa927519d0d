import { kernels } from '../../kernels/kernels.js';
import { accumulators, batches } from '../workspace.js';
import { docAt, NO_FLOOR, REQUIRE, Scorer } from './scorer.js';

/** How the clauses that match one doc are put together: see `drain` in assembly/search/accumulator.ts. */
export interface Combination {
  readonly tracked: number;
  readonly parameter: number;
}

export const SUM: Combination = { tracked: kernels.TRACK_NOTHING.value, parameter: 0 };

export function atLeast(clauses: number): Combination {
  return { tracked: kernels.TRACK_COUNT.value, parameter: clauses };
}

export function bestPlus(tieBreaker: number): Combination {
  return { tracked: kernels.TRACK_BEST.value, parameter: tieBreaker };
}

/** Scores every match of every clause. `MaxScoreScorer` is the one that prunes, for plain sums. */
export class DisjunctionScorer extends Scorer {
  readonly cost: number;
  readonly markCost: number;
  readonly prefersMarking: boolean = false;

  constructor(
    protected readonly clauses: readonly Scorer[],
    private readonly combination: Combination,
  ) {
    super();
    this.cost = clauses.reduce((sum, clause) => sum + clause.cost, 0);
    this.markCost = this.cost * 5;
  }

  maxScore(from: number, to: number): number {
    let sum = 0;
    let best = 0;
    for (const clause of this.clauses) {
      const score = clause.maxScore(from, to);
      sum += score;
      best = Math.max(best, score);
    }
    const { tracked, parameter } = this.combination;
    return tracked === kernels.TRACK_BEST.value ? best + (sum - best) * parameter : sum;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    const table = accumulators.take();
    for (const clause of this.clauses) this.accumulate(table, from, batch, clause.collect(from, to, NO_FLOOR, batch));
    return this.drain(table, from, to, floor, batch);
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    const from = docAt(batch, 0);
    const table = accumulators.take();
    const copy = batches.take();
    for (const clause of this.clauses) {
      kernels.copyDocs(batch, size, copy);
      this.accumulate(table, from, copy, clause.apply(REQUIRE, copy, size, NO_FLOOR));
    }
    const matched = this.drain(table, from, docAt(batch, size - 1) + 1, NO_FLOOR, copy);
    const remaining = kernels.applyBatch(role, batch, size, copy, matched, floor);
    batches.giveBack();
    return remaining;
  }

  protected accumulate(table: number, from: number, batch: number, size: number): void {
    if (size > 0) kernels.accumulate(table, this.combination.tracked, from, batch, size);
  }

  /** Also gives the table back. */
  protected drain(table: number, from: number, to: number, floor: number, batch: number): number {
    const size = kernels.drain(table, this.combination.tracked, this.combination.parameter, from, to, floor, batch);
    accumulators.giveBack();
    return size;
  }
}
