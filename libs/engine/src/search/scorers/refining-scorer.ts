import { kernels } from '../../kernels/kernels.js';
import { batches } from '../workspace.js';
import { NO_FLOOR, REQUIRE, Scorer } from './scorer.js';

/** Judges another scorer's matches a batch at a time: it may drop them, and gives them new scores. */
export abstract class RefiningScorer extends Scorer {
  readonly cost: number;
  readonly markCost: number;
  readonly prefersMarking = false;

  /**
   * No new score is above `bound`. If that is infinite, the weight must have turned pruning off.
   * `nanoseconds` is about how long one candidate takes.
   */
  constructor(
    private readonly candidates: Scorer,
    private readonly bound: number,
    nanoseconds: number,
  ) {
    super();
    this.cost = candidates.cost;
    this.markCost = candidates.cost * nanoseconds;
  }

  /** The batch has the scores that `candidates` gave. Gives its new size. */
  protected abstract refine(batch: number, size: number, floor: number): number;

  maxScore(): number {
    return this.bound;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    return this.bound > floor ? this.refine(batch, this.candidates.collect(from, to, NO_FLOOR, batch), floor) : 0;
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    const copy = batches.take();
    kernels.copyDocs(batch, size, copy);
    const matched = this.refine(copy, this.candidates.apply(REQUIRE, copy, size, NO_FLOOR), NO_FLOOR);
    const remaining = kernels.applyBatch(role, batch, size, copy, matched, floor);
    batches.giveBack();
    return remaining;
  }
}
