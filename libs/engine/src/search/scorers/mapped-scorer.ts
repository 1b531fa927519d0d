import { kernels } from '../../kernels/kernels.js';
import { batches } from '../workspace.js';
import { docAt, NO_FLOOR, REQUIRE, scoreAt, Scorer, setEntry } from './scorer.js';

/** What a mapping gives for a candidate that is no match after all. */
export const NO_MATCH = -1;

/** About how many nanoseconds TypeScript takes over one candidate. */
const MAPPING_COST = 100;

/** The slow, general way to score: TypeScript judges each of another scorer's matches. */
export class MappedScorer extends Scorer {
  readonly cost: number;
  readonly markCost: number;

  /**
   * `map` gives a doc's score, which must not be negative, from its score by `candidates`.
   * If `bound` is infinite, the weight must have turned pruning off.
   */
  constructor(
    private readonly candidates: Scorer,
    private readonly map: (doc: number, score: number) => number,
    private readonly bound: number,
  ) {
    super();
    this.cost = candidates.cost;
    this.markCost = candidates.cost * MAPPING_COST;
  }

  maxScore(): number {
    return this.bound;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    return this.bound > floor ? this.mapAll(batch, this.candidates.collect(from, to, NO_FLOOR, batch), floor) : 0;
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    const copy = batches.take();
    kernels.copyDocs(batch, size, copy);
    const matched = this.mapAll(copy, this.candidates.apply(REQUIRE, copy, size, NO_FLOOR), NO_FLOOR);
    const remaining = kernels.applyBatch(role, batch, size, copy, matched, floor);
    batches.giveBack();
    return remaining;
  }

  private mapAll(batch: number, size: number, floor: number): number {
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const doc = docAt(batch, i);
      const score = this.map(doc, scoreAt(batch, i));
      if (score !== NO_MATCH && score > floor) setEntry(batch, kept++, doc, score);
    }
    return kept;
  }
}
