import type { FacetResult } from '../facet/facet.js';
import type { ChildHits, Group } from '../group/group.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Leaf } from '../segment/leaf.js';
import type { SortValue } from '../sort/sort.js';
import { deletedBits, dropDeleted } from './each-batch.js';
import { invalidRequest } from './request-checks.js';
import { NO_FLOOR } from './scorers/scorer.js';
import type { SearchContext } from './search-context.js';
import type { Weight } from './weights/weight.js';
import { batches, startLeaf, WINDOW } from './workspace.js';

/** Hits are in order of falling score, or of the search's sort, then of `place`, then of `doc`. */
export interface Hit {
  /** `NaN` if the search was sorted without scores. */
  readonly score: number;
  /** Which of the index's segments holds the document. */
  readonly place: number;
  /** The document's number in that segment. */
  readonly doc: number;
  /** Its value for each key of the sort. */
  readonly sort?: readonly SortValue[];
  /** Its value for each virtual field. */
  readonly virtual?: Readonly<Record<string, number>>;
  readonly children?: ChildHits;
}

export interface TopHits<H extends Hit = Hit> {
  /** Empty if the search was grouped. */
  readonly hits: H[];
  /** The number of matches, or a lower bound on it. */
  readonly total: number;
  readonly totalExact: boolean;
  readonly facets?: Record<string, FacetResult>;
  readonly groups?: Group<H>[];
  /** On request: how many groups the matches fall into. */
  readonly groupCount?: number;
  /** True if `passTimeMs` ran out, so that hits may be missing and every count is a lower bound. */
  readonly stoppedEarly?: boolean;
}

/** How many matches the first window should hold, for each hit that is wanted. */
const FIRST_WINDOW_MATCHES = 4;
/** The floor rises about as much each time that the docs seen multiply, so windows grow by a factor. */
const WINDOW_GROWTH = 2;
const KEYS_OFFSET = kernels.topHitsBytes(0);

const memory = new GrowableBuffer();

export function placeOf(leaves: readonly Leaf[], index: number): number {
  return leaves[index].place ?? index;
}

/** Finds the best `limit` hits, which is at least 1, skipping whatever cannot be among them. */
export function findTopHits(weight: Weight, context: SearchContext, limit: number, after: Hit | undefined): TopHits {
  if (after) checkAfter(after);
  const { leaves } = context;
  const docBases = [0];
  for (const { segment } of leaves) docBases.push(docBases[docBases.length - 1] + segment.maxDoc);
  const capacity = Math.min(limit, docBases[leaves.length]);
  const top = memory.reserve(kernels.topHitsBytes(capacity));
  kernels.startTopHits(top, capacity);
  if (after) kernels.skipEarlierPages(top, after.score, firstDocAfter(after, leaves, docBases));

  let floor = NO_FLOOR;
  let total = 0;
  let totalExact = true;
  for (let index = 0; index < leaves.length; index++) {
    const leaf = { segment: leaves[index].segment, index };
    const { maxDoc } = leaf.segment;
    startLeaf();
    const scorer = weight.scorer(leaf);
    if (!scorer) continue;
    const deleted = deletedBits(context, leaf);
    const batch = batches.take();

    let span = Math.ceil((capacity * FIRST_WINDOW_MATCHES * maxDoc) / Math.max(1, scorer.cost));
    if (floor >= 0) span = Math.max(span, docBases[index]);
    for (let from = 0, to; from < maxDoc; from = to, span *= WINDOW_GROWTH) {
      context.checkDeadline();
      span = Math.min(span, WINDOW);
      to = Math.min(from + span, maxDoc);
      totalExact &&= floor < 0;
      const size = dropDeleted(deleted, batch, scorer.collect(from, to, floor, batch));
      const toBeat = size > 0 ? kernels.offerHits(top, batch, size, docBases[index]) : floor;
      if (context.canPrune) floor = toBeat;
      total += size;
    }
    batches.giveBack();
  }
  return { hits: readHits(top, leaves, docBases), total, totalExact };
}

/** Anything else would give the first page again, for ever. */
function checkAfter({ score, place, doc }: Hit): void {
  if (typeof place === 'number' && typeof doc === 'number' && typeof score === 'number' && !Number.isNaN(score)) return;
  throw invalidRequest('"after" must be a hit from a search with the same sort.');
}

/** The hit may be in a leaf that another searcher holds. */
function firstDocAfter(after: Hit, leaves: readonly Leaf[], docBases: readonly number[]): number {
  const index = leaves.findIndex((_, i) => placeOf(leaves, i) >= after.place);
  if (index < 0) return docBases[leaves.length];
  if (placeOf(leaves, index) > after.place) return docBases[index];
  return Math.min(docBases[index] + after.doc + 1, docBases[index + 1]);
}

function readHits(top: number, leaves: readonly Leaf[], docBases: readonly number[]): Hit[] {
  const count = kernels.sortTopHits(top);
  const hits = [];
  for (let at = (top + KEYS_OFFSET) >> 2; hits.length < count; at += 2) {
    const doc = ~heap.i32[at];
    let index = 0;
    while (docBases[index + 1] <= doc) index++;
    hits.push({ score: heap.f32[at + 1], place: placeOf(leaves, index), doc: doc - docBases[index] });
  }
  return hits;
}
