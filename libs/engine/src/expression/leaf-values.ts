import { heap } from '../kernels/heap.js';
import { setEntry } from '../search/scorers/scorer.js';
import { batches } from '../search/workspace.js';
import type { Segment } from '../segment/segment.js';

/** Gives each document a number that is worked out from its columns. */
export interface ValueSource {
  /** Whether the values depend on the scores in the batch. */
  readonly needsScores: boolean;
  forSegment(segment: Segment): LeafValues;
}

/** Valid until the workspace starts another leaf. */
export interface LeafValues {
  /**
   * Writes a double for each doc of the batch at `out`, which may be the batch's own scores.
   * A value above `worst` may be written as infinity.
   */
  fill(batch: number, size: number, out: number, worst?: number): void;
}

const oneValue = heap.allocate(8);

export function valueOfDoc(source: ValueSource, segment: Segment, doc: number, score: number): number {
  const batch = batches.take();
  setEntry(batch, 0, doc, score);
  source.forSegment(segment).fill(batch, 1, oneValue);
  batches.giveBack();
  return heap.f64[oneValue >> 3];
}
