import { kernels } from '../../kernels/kernels.js';
import { giveBackWindowBits, takeWindowBits } from '../workspace.js';
import { Scorer } from './scorer.js';

const SAMPLES = 32;

/** Gives one score to the docs with a column value in a range. */
export class RangeScorer extends Scorer {
  readonly cost: number;
  readonly markCost: number;
  override readonly prefersMarking = true;

  /** `range` points at the kernels' `ColumnRange`. */
  constructor(
    private readonly range: number,
    private readonly score: number,
    maxDoc: number,
  ) {
    super();
    // Leading means scanning the column, so even a range that no sample hits is not free.
    this.cost = (maxDoc * (kernels.sampleColumnRange(range, SAMPLES) + 1)) / SAMPLES;
    this.markCost = maxDoc / 10;
  }

  maxScore(): number {
    return this.score;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    if (this.score <= floor) return 0;
    // A window's bits have room to spare for the alignment.
    const alignedFrom = from & ~127;
    const alignedTo = (to + 127) & ~127;
    const bits = takeWindowBits(alignedFrom, alignedTo);
    this.mark(alignedFrom, alignedTo, bits);
    const size = kernels.collectBits(bits, from, to, this.score, batch);
    giveBackWindowBits();
    return size;
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    return kernels.applyColumnRange(role, this.range, this.score, batch, size, floor);
  }

  override mark(from: number, to: number, bits: number): void {
    kernels.markColumnRange(this.range, from, to, bits);
  }
}
