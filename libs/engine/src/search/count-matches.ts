import { kernels } from '../kernels/kernels.js';
import { deletedBits, eachBatch } from './each-batch.js';
import type { Scorer } from './scorers/scorer.js';
import type { LeafContext, SearchContext } from './search-context.js';
import type { Weight } from './weights/weight.js';
import { giveBackWindowBits, roundUpToVector, startLeaf, takeWindowBits, WINDOW } from './workspace.js';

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
    if (scorer?.prefersMarking) count += countByBits(scorer, context, leaf);
    else if (scorer) eachBatch(scorer, context, leaf, (_, size) => (count += size));
  }
  return count;
}

function countByBits(scorer: Scorer, context: SearchContext, leaf: LeafContext): number {
  const deleted = deletedBits(context, leaf);
  const end = roundUpToVector(leaf.segment.maxDoc);
  let count = 0;
  for (let from = 0; from < end; from += WINDOW) {
    context.checkDeadline();
    const to = Math.min(from + WINDOW, end);
    const bits = takeWindowBits(from, to);
    scorer.mark(from, to, bits);
    if (deleted) kernels.andNotBits(bits, deleted, from, to);
    count += kernels.countBits(bits, from, to);
    giveBackWindowBits();
  }
  return count;
}
