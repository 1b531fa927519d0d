import { kernels } from '../../kernels/kernels.js';
import { giveBackWindowBits } from '../workspace.js';
import { MarkingScorer } from './marking-scorer.js';
import { docAt, type Scorer } from './scorer.js';

/**
 * Gives one score to the docs of any of its parts, which it marks only for the window in hand. The best hits of one
 * score are the first, so a ranked search reads little more than the start of each part.
 */
export class TermSetScorer extends MarkingScorer {
  readonly cost: number;
  readonly markCost: number;

  constructor(
    private readonly parts: readonly Scorer[],
    score: number,
    maxDoc: number,
  ) {
    super(score);
    const postings = parts.reduce((sum, part) => sum + part.cost, 0);
    this.cost = Math.min(postings, maxDoc);
    this.markCost = parts.reduce((sum, part) => sum + part.markCost, 0);
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    const bits = this.takeMarked(docAt(batch, 0), docAt(batch, size - 1) + 1);
    const remaining = kernels.applyBits(role, bits, this.score, batch, size, floor);
    giveBackWindowBits();
    return remaining;
  }

  mark(from: number, to: number, bits: number): void {
    for (const part of this.parts) part.mark(from, to, bits);
  }
}
