import { kernels } from '../kernels/kernels.js';
import { EXCLUDE, NO_FLOOR, type Scorer } from './scorers/scorer.js';
import type { SearchContext } from './search-context.js';
import type { Weight } from './weights/weight.js';
import { batches, giveBackWindowBits, startLeaf, takeWindowBits, WINDOW } from './workspace.js';

export function countMatches(weight: Weight, context: SearchContext): number {
  let count = 0;
  for (let index = 0; index < context.leaves.length; index++) {
    const { segment, deletions } = context.leaves[index];
    const leaf = { segment, index };
    if (weight.knownCount && !deletions?.count) {
      count += weight.knownCount(leaf);
      continue;
    }

    startLeaf();
    const scorer = weight.scorer(leaf);
    if (!scorer) continue;
    const deleted = deletions?.count ? deletions.pin() : 0;
    const countWindow = scorer.prefersMarking ? countBits : countBatch;
    for (let from = 0; from < segment.maxDoc; from += WINDOW) {
      context.checkDeadline();
      count += countWindow(scorer, from, Math.min(from + WINDOW, segment.maxDoc), deleted);
    }
  }
  return count;
}

function countBits(scorer: Scorer, from: number, to: number, deleted: number): number {
  const alignedTo = (to + 127) & ~127;
  const bits = takeWindowBits(from, alignedTo);
  scorer.mark(from, alignedTo, bits);
  if (deleted) kernels.andNotBits(bits, deleted, from, alignedTo);
  const count = kernels.countBits(bits, from, alignedTo);
  giveBackWindowBits();
  return count;
}

function countBatch(scorer: Scorer, from: number, to: number, deleted: number): number {
  const batch = batches.take();
  const size = dropDeleted(deleted, batch, scorer.collect(from, to, NO_FLOOR, batch));
  batches.giveBack();
  return size;
}

/** `deleted` points at the deleted docs' bits, or is 0. Gives the batch's new size. */
export function dropDeleted(deleted: number, batch: number, size: number): number {
  return deleted && size > 0 ? kernels.applyBits(EXCLUDE, deleted, 0, batch, size, NO_FLOOR) : size;
}
