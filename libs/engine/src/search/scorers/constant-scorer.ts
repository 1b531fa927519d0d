import { kernels } from '../../kernels/kernels.js';
import { NarrowingScorer, NO_FLOOR, REQUIRE, type Scorer } from './scorer.js';

/** Gives one score to the matches of a scorer whose own scores are all zero. */
export class ConstantScorer extends NarrowingScorer {
  readonly cost: number;
  readonly markCost: number;
  override readonly prefersMarking: boolean;

  constructor(
    private readonly inner: Scorer,
    private readonly score: number,
  ) {
    super();
    this.cost = inner.cost;
    this.markCost = inner.markCost;
    this.prefersMarking = inner.prefersMarking;
  }

  maxScore(): number {
    return this.score;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    if (this.score <= floor) return 0;
    const size = this.inner.collect(from, to, NO_FLOOR, batch);
    kernels.setScores(batch, size, this.score);
    return size;
  }

  protected narrow(batch: number, size: number, floor: number): number {
    const remaining = this.inner.apply(REQUIRE, batch, size, floor - this.score);
    kernels.addToScores(batch, remaining, this.score);
    return remaining;
  }

  override mark(from: number, to: number, bits: number): void {
    this.inner.mark(from, to, bits);
  }
}
