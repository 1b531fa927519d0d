import { kernels } from '../../kernels/kernels.js';
import { giveBackWindowBits, takeWindowBits } from '../workspace.js';
import { docAt, Scorer } from './scorer.js';

/**
 * Gives one score to the docs of any of its parts, which it marks only for the window in hand. The best hits of one
 * score are the first, so a ranked search reads little more than the start of each part.
 */
export class TermSetScorer extends Scorer {
  readonly cost: number;
  readonly markCost: number;
  override readonly prefersMarking = true;

  constructor(
    private readonly parts: readonly Scorer[],
    private readonly score: number,
    maxDoc: number,
  ) {
    super();
    const postings = parts.reduce((sum, part) => sum + part.cost, 0);
    this.cost = Math.min(postings, maxDoc);
    this.markCost = parts.reduce((sum, part) => sum + part.markCost, 0);
  }

  maxScore(): number {
    return this.score;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    if (this.score <= floor) return 0;
    const size = kernels.collectBits(this.takeMarked(from, to), from, to, this.score, batch);
    giveBackWindowBits();
    return size;
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    const bits = this.takeMarked(docAt(batch, 0), docAt(batch, size - 1) + 1);
    const remaining = kernels.applyBits(role, bits, this.score, batch, size, floor);
    giveBackWindowBits();
    return remaining;
  }

  override mark(from: number, to: number, bits: number): void {
    for (const part of this.parts) part.mark(from, to, bits);
  }

  private takeMarked(from: number, to: number): number {
    const start = from & ~127;
    const end = (to + 127) & ~127;
    const bits = takeWindowBits(start, end);
    this.mark(start, end, bits);
    return bits;
  }
}
