import { kernels } from '../kernels/kernels.js';
import { EXCLUDE, NO_FLOOR, type Scorer } from './scorers/scorer.js';
import type { LeafContext, SearchContext } from './search-context.js';
import { batches, roundUpToVector, WINDOW } from './workspace.js';

/** Points at the bits of the leaf's deleted docs until the cache is unpinned, or is 0 if it has none. */
export function deletedBits(context: SearchContext, { segment, index }: LeafContext): number {
  const { deletions } = context.leaves[index];
  return deletions?.count ? segment.pinDeletions(deletions) : 0;
}

/** Gives the batch's new size. */
export function dropDeleted(deleted: number, batch: number, size: number): number {
  return deleted && size > 0 ? kernels.applyBits(EXCLUDE, deleted, 0, batch, size, NO_FLOOR) : size;
}

/** Hands over all the scorer's live matches with their scores, in order. */
export function eachBatch(
  scorer: Scorer,
  context: SearchContext,
  leaf: LeafContext,
  visit: (batch: number, size: number) => void,
): void {
  const { maxDoc } = leaf.segment;
  const deleted = deletedBits(context, leaf);
  const batch = batches.take();
  for (let from = 0; from < maxDoc; from += WINDOW) {
    context.checkDeadline();
    const size = dropDeleted(deleted, batch, scorer.collect(from, Math.min(from + WINDOW, maxDoc), NO_FLOOR, batch));
    if (size > 0) visit(batch, size);
  }
  batches.giveBack();
}

/** Sets the bits of all the scorer's matches, deleted ones included, in a bit set for the whole segment. */
export function markAll(scorer: Scorer, context: SearchContext, { segment }: LeafContext, bits: number): void {
  const end = roundUpToVector(segment.maxDoc);
  for (let from = 0; from < end; from += WINDOW) {
    context.checkDeadline();
    scorer.mark(from, Math.min(from + WINDOW, end), bits);
  }
}
