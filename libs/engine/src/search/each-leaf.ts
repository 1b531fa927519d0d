import type { Scorer } from './scorers/scorer.js';
import type { LeafContext, SearchContext } from './search-context.js';
import { placeOf } from './top-hits.js';
import type { Weight } from './weights/weight.js';
import { startLeaf } from './workspace.js';

/** Starts each leaf in turn, and visits those in which something may match. */
export function eachLeaf(
  weight: Weight,
  context: SearchContext,
  visit: (scorer: Scorer, leaf: LeafContext, place: number) => void,
): void {
  const { leaves } = context;
  for (let index = 0; index < leaves.length; index++) {
    const leaf = { segment: leaves[index].segment, index };
    startLeaf();
    const scorer = weight.scorer(leaf);
    if (scorer) visit(scorer, leaf, placeOf(leaves, index));
  }
}
