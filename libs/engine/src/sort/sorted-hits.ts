import { kernels } from '../kernels/kernels.js';
import { eachLeaf } from '../search/each-leaf.js';
import type { SearchContext } from '../search/search-context.js';
import type { Hit, TopHits } from '../search/top-hits.js';
import type { Weight } from '../search/weights/weight.js';
import { scanCompetitive } from './competitive-scan.js';
import { LeafRanking } from './leaf-ranking.js';
import type { Sorter } from './sorter.js';

/** Finds the first `limit` hits, which is at least 1. Each leaf is ranked alone, against the last hit so far. */
export function findSortedHits(
  weight: Weight,
  context: SearchContext,
  sorter: Sorter,
  limit: number,
  after: Hit | undefined,
): TopHits {
  let hits: Hit[] = [];
  let total = 0;
  let totalExact = true;
  eachLeaf(weight, context, (scorer, leaf, place) => {
    using ranking = new LeafRanking(sorter, leaf.segment, place);
    const top = ranking.newHeap(limit, { after, before: hits[limit - 1] });
    const presorted = sorter.presortedKeys(leaf.segment);
    const visit = (batch: number, size: number): boolean => {
      total += size;
      ranking.offer(top, batch, size);
      if (presorted === sorter.keys.length && kernels.topRowsSize(top) === limit) return false;
      return presorted === 0 || ranking.lastCompetes(top, batch, size);
    };
    const sawAll = scanCompetitive({ scorer, keys: ranking.keys, top, inOrder: presorted > 0, visit }, context, leaf);
    totalExact &&= sawAll;
    const found = ranking.drain(top).map((row) => row.hit);
    hits = hits.length === 0 ? found : [...hits, ...found].sort(sorter.order).slice(0, limit);
  });
  return { hits, total, totalExact };
}
