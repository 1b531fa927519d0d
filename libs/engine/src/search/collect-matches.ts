import { deletedBits, dropDeleted } from './each-batch.js';
import { docAt, NO_FLOOR, scoreAt } from './scorers/scorer.js';
import type { SearchContext } from './search-context.js';
import { placeOf, type Hit } from './top-hits.js';
import type { Weight } from './weights/weight.js';
import { batches, startLeaf, WINDOW } from './workspace.js';

/** Is given each match, in index order. It may give `false` to end the search. */
export type Collector = (hit: Hit) => unknown;

export function collectMatches(weight: Weight, context: SearchContext, isScored: boolean, collector: Collector): void {
  for (const [index, { segment }] of context.leaves.entries()) {
    const leaf = { segment, index };
    startLeaf();
    const scorer = weight.scorer(leaf);
    if (!scorer) continue;
    const place = placeOf(context.leaves, index);
    const deleted = deletedBits(context, leaf);
    const batch = batches.take();
    try {
      for (let from = 0; from < segment.maxDoc; from += WINDOW) {
        context.checkDeadline();
        const to = Math.min(from + WINDOW, segment.maxDoc);
        const size = dropDeleted(deleted, batch, scorer.collect(from, to, NO_FLOOR, batch));
        for (let i = 0; i < size; i++) {
          const score = isScored ? Math.fround(scoreAt(batch, i)) : NaN;
          if (collector({ score, place, doc: docAt(batch, i) }) === false) return;
        }
      }
    } finally {
      batches.giveBack();
    }
  }
}
