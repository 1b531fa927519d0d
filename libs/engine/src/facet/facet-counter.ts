import type { SearchContext } from '../search/search-context.js';
import type { Segment } from '../segment/segment.js';
import type { FacetResult } from './facet.js';

export type CountBatch = (batch: number, size: number) => void;

/** Counts one facet over the matches of one search. */
export interface FacetCounter extends Disposable {
  readonly needsScores: boolean;
  /** Valid until the workspace starts another leaf. Undefined if the segment has nothing to count. */
  forSegment(segment: Segment): CountBatch | undefined;
  result(context: SearchContext): FacetResult;
}
