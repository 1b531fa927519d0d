import { heap } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { batches } from '../workspace.js';

/** Keep the candidates that match, and add the score. */
export const REQUIRE = kernels.REQUIRE.value;
/** Keep all candidates, and add the score to those that match. */
export const PREFER = kernels.PREFER.value;
/** Keep the candidates that do not match. */
export const EXCLUDE = kernels.EXCLUDE.value;

/** Scores are never negative, so this floor prunes nothing. */
export const NO_FLOOR = -1;

/**
 * A query's matches in one segment. A scorer works on a window of docs at a time, so that TypeScript runs once for
 * each clause and window, and only the kernels run for each doc.
 *
 * A batch (assembly/search/batch.ts) is a pointer to ascending docs and their scores, all within one window.
 * A `floor` is the score that a doc must beat to matter: one that does not may be left out, or scored too low.
 * Windows may be visited in any order and more than once, though going forward is fastest.
 */
export abstract class Scorer {
  /** About how many docs match. The cheapest required clause leads. */
  abstract readonly cost: number;

  /** About how many nanoseconds `mark` takes for the whole segment. */
  abstract readonly markCost: number;

  /**
   * Whether `mark` is a faster way to count than `collect`. It has no default, as V8 takes its slowest path to define
   * a field in a constructor that so many classes share.
   */
  abstract readonly prefersMarking: boolean;

  /** No doc from `from` up to `to` scores more than this. */
  abstract maxScore(from: number, to: number): number;

  /** Fills the batch with the matches from `from` up to `to`, and gives its size. */
  abstract collect(from: number, to: number, floor: number, batch: number): number;

  /** Changes a batch of candidates, which is not empty, as `role` says. Gives its new size. */
  abstract apply(role: number, batch: number, size: number, floor: number): number;

  /** Sets the matches' bits, in a window that starts and ends on multiples of 128. */
  mark(from: number, to: number, bits: number): void {
    const batch = batches.take();
    kernels.markBatch(bits, batch, this.collect(from, to, NO_FLOOR, batch));
    batches.giveBack();
  }
}

/** For scorers that can only narrow a batch. The other roles narrow a copy, and apply what is left of it. */
export abstract class NarrowingScorer extends Scorer {
  /** What `apply` does for `REQUIRE`. */
  protected abstract narrow(batch: number, size: number, floor: number): number;

  apply(role: number, batch: number, size: number, floor: number): number {
    if (role === REQUIRE) return this.narrow(batch, size, floor);
    const copy = batches.take();
    kernels.copyDocs(batch, size, copy);
    const remaining = kernels.applyBatch(role, batch, size, copy, this.narrow(copy, size, NO_FLOOR), floor);
    batches.giveBack();
    return remaining;
  }
}

export function docAt(batch: number, index: number): number {
  return heap.i32[(batch >> 2) + index];
}

const BATCH_SCORES = kernels.BATCH_SCORES.value;

export function scoreAt(batch: number, index: number): number {
  return heap.f64[((batch + BATCH_SCORES) >> 3) + index];
}

export function setEntry(batch: number, index: number, doc: number, score: number): void {
  heap.i32[(batch >> 2) + index] = doc;
  heap.f64[((batch + BATCH_SCORES) >> 3) + index] = score;
}

/**
 * A floor for the clauses of a sum that can reach `best`. Their floors are found by taking bounds off that sum,
 * which rounds away a bound that is tiny beside the others. The margin covers that.
 */
export function floorWithMargin(floor: number, best: number): number {
  return floor - best * 2 ** -40;
}
