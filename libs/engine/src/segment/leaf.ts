import type { Deletions } from './deletions.js';
import type { Segment } from './segment.js';

/** A segment as it stands at one point in time. */
export interface Leaf {
  readonly segment: Segment;
  readonly deletions?: Deletions;
  /** Its place among all the index's segments, which breaks ties between hits. The default is its place in the list. */
  readonly place?: number;
}
