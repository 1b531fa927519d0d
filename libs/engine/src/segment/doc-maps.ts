import type { IndexSort } from '../schema/index-sort.js';
import type { Leaf } from './leaf.js';
import { segmentValues, sortOrder } from './sort-order.js';

/** Where the docs of a merge go. */
export interface DocMaps {
  readonly maxDoc: number;
  /** For each leaf, each doc's new number, or -1 if it is deleted. */
  readonly docMaps: Int32Array[];
}

export function mapInOrder(leaves: readonly Leaf[]): DocMaps {
  let maxDoc = 0;
  const docMaps = leaves.map(({ segment, deletions }) =>
    new Int32Array(segment.maxDoc).map((_, doc) => (deletions?.has(doc) ? -1 : maxDoc++)),
  );
  return { maxDoc, docMaps };
}

/** A block goes where its parent's values put it. The leaves need not be sorted themselves. */
export function mapBySort(leaves: readonly Leaf[], sort: IndexSort): DocMaps {
  const parents = leaves.map(liveParents);
  const docs = parents.flat();
  const leafOf = parents.flatMap((own, leaf) => own.map(() => leaf));
  const order = sortOrder(sort, docs.length, (key) =>
    leaves.flatMap(({ segment }, leaf) => segmentValues(segment, parents[leaf], key)),
  );

  let maxDoc = 0;
  const docMaps = leaves.map(({ segment }) => new Int32Array(segment.maxDoc).fill(-1));
  for (const block of order) {
    const { segment, deletions } = leaves[leafOf[block]];
    for (let doc = segment.blockStart(docs[block]); doc <= docs[block]; doc++) {
      if (!deletions?.has(doc)) docMaps[leafOf[block]][doc] = maxDoc++;
    }
  }
  return { maxDoc, docMaps };
}

/** The live docs that are not children. */
function liveParents({ segment, deletions }: Leaf): number[] {
  const docs = [];
  for (let doc = 0; doc < segment.maxDoc; doc++) if (!deletions?.has(doc) && !segment.isChild(doc)) docs.push(doc);
  return docs;
}

/** Whether the docs that stay keep their order. */
export function keepsOrder(docMap: Int32Array): boolean {
  let previous = -1;
  for (const doc of docMap) {
    if (doc >= 0 && doc < previous) return false;
    previous = Math.max(previous, doc);
  }
  return true;
}
