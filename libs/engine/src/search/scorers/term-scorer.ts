import { kernels } from '../../kernels/kernels.js';
import { Scorer } from './scorer.js';

/** Above about this share of the docs, a term's blocks are bit sets: see assembly/codec/postings-format.ts. */
const DENSE = 1 / 24;

export class TermScorer extends Scorer {
  readonly markCost: number;

  /** `cursor` and `bm25` point at the kernels' structures of those names. */
  constructor(
    readonly cursor: number,
    private readonly bm25: number,
    readonly cost: number,
    maxDoc: number,
  ) {
    super();
    this.markCost = cost > maxDoc * DENSE ? cost / 16 + maxDoc / 64 : cost * 1.5;
  }

  override readonly prefersMarking = true;

  maxScore(from: number, to: number): number {
    return kernels.termMaxScore(this.cursor, this.bm25, from, to);
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    return kernels.collectTerm(this.cursor, this.bm25, from, to, floor, batch);
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    return kernels.applyTerm(role, this.cursor, this.bm25, batch, size, floor);
  }

  override mark(from: number, to: number, bits: number): void {
    kernels.markTerm(this.cursor, from, to, bits);
  }
}
