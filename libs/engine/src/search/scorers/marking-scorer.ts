import { kernels } from '../../kernels/kernels.js';
import { giveBackWindowBits, roundUpToVector, takeWindowBits, VECTOR_DOCS } from '../workspace.js';
import { Scorer } from './scorer.js';

/** Gives one score to docs that it finds fastest by marking them, a window at a time. */
export abstract class MarkingScorer extends Scorer {
  override readonly prefersMarking = true;

  constructor(protected readonly score: number) {
    super();
  }

  abstract override mark(from: number, to: number, bits: number): void;

  maxScore(): number {
    return this.score;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    if (this.score <= floor) return 0;
    const size = kernels.collectBits(this.takeMarked(from, to), from, to, this.score, batch);
    giveBackWindowBits();
    return size;
  }

  /** The matches' bits for any window. The caller gives them back. */
  protected takeMarked(from: number, to: number): number {
    const start = from - (from % VECTOR_DOCS);
    const end = roundUpToVector(to);
    const bits = takeWindowBits(start, end);
    this.mark(start, end, bits);
    return bits;
  }
}
