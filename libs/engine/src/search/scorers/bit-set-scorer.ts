import { kernels } from '../../kernels/kernels.js';
import { Scorer } from './scorer.js';

/** Gives one score to the docs of a bit set that covers the whole segment. */
export class BitSetScorer extends Scorer {
  readonly markCost: number;
  override readonly prefersMarking = true;

  constructor(
    private readonly bits: number,
    private readonly score: number,
    readonly cost: number,
    maxDoc: number,
  ) {
    super();
    this.markCost = maxDoc / 256;
  }

  maxScore(): number {
    return this.score;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    return this.score > floor ? kernels.collectBits(this.bits, from, to, this.score, batch) : 0;
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    return kernels.applyBits(role, this.bits, this.score, batch, size, floor);
  }

  override mark(from: number, to: number, bits: number): void {
    kernels.orBits(bits, this.bits, from, to);
  }
}
