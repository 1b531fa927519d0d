import { kernels } from '../../kernels/kernels.js';
import { MarkingScorer } from './marking-scorer.js';

const SAMPLES = 32;

/** Gives one score to the docs with a column value in a range. */
export class RangeScorer extends MarkingScorer {
  readonly cost: number;
  readonly markCost: number;

  /** `range` points at the kernels' `ColumnRange`. */
  constructor(
    private readonly range: number,
    score: number,
    maxDoc: number,
  ) {
    super(score);
    // Leading means scanning the column, so even a range that no sample hits is not free.
    this.cost = (maxDoc * (kernels.sampleColumnRange(range, SAMPLES) + 1)) / SAMPLES;
    this.markCost = maxDoc / 10;
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    return kernels.applyColumnRange(role, this.range, this.score, batch, size, floor);
  }

  mark(from: number, to: number, bits: number): void {
    kernels.markColumnRange(this.range, from, to, bits);
  }
}
