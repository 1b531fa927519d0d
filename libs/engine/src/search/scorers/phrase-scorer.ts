import { kernels } from '../../kernels/kernels.js';
import { NarrowingScorer, NO_FLOOR, REQUIRE, type Scorer } from './scorer.js';

export interface PhraseParts {
  /** Points at the kernels' array of words. */
  readonly words: number;
  readonly slop: number;
  readonly bm25: number;
  /** Each word with no score, rarest first. */
  readonly filters: readonly Scorer[];
  /** Scorers that each score a doc at least as high as the phrase does. The first matches the rarest word's docs. */
  readonly bounds: readonly Scorer[];
}

/** Narrows to the docs that hold every word and could score enough, and reads positions only for those. */
export class PhraseScorer extends NarrowingScorer {
  readonly cost: number;
  readonly markCost: number;
  readonly prefersMarking = false;

  constructor(private readonly parts: PhraseParts) {
    super();
    this.cost = parts.filters[0].cost;
    this.markCost = this.cost * 30;
  }

  maxScore(from: number, to: number): number {
    let least = Infinity;
    for (const bound of this.parts.bounds) least = Math.min(least, bound.maxScore(from, to));
    return least;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    const { bounds, filters } = this.parts;
    const size = (floor > 0 ? bounds[0] : filters[0]).collect(from, to, floor > 0 ? floor : NO_FLOOR, batch);
    if (floor > 0) kernels.setScores(batch, size, 0);
    return this.narrowFrom(1, batch, size, floor);
  }

  protected narrow(batch: number, size: number, floor: number): number {
    return this.narrowFrom(0, batch, size, floor);
  }

  private narrowFrom(firstFilter: number, batch: number, size: number, floor: number): number {
    const { words, slop, bm25, filters } = this.parts;
    for (let i = firstFilter; i < filters.length && size > 0; i++)
      size = filters[i].apply(REQUIRE, batch, size, NO_FLOOR);
    return size === 0 ? 0 : kernels.requirePhrase(words, filters.length, slop, bm25, batch, size, floor);
  }
}
