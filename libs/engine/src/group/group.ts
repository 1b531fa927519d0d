import type { Hit } from '../search/top-hits.js';
import type { Sort } from '../sort/sort.js';

/** Gives groups of hits in place of hits. The search's own `sort` orders the hits within each group. */
export interface GroupRequest {
  /** A keyword field. A document with several values is grouped by the least. */
  readonly field: string;
  /** Orders the groups by the best document of each. Default: the search's `sort`. */
  readonly sort?: Sort;
  /** How many groups to give. Default 10. */
  readonly limit?: number;
  /** How many groups to pass over first. Default 0. */
  readonly offset?: number;
  /** How many hits to give of each group. Default 1. */
  readonly hitLimit?: number;
  /** How many hits of each group to pass over first. Default 0. */
  readonly hitOffset?: number;
  /** Adds `groupCount`. Across parts, that has to send every group's value. */
  readonly countGroups?: boolean;
  /** Gives just these groups, in this order, empty ones included. */
  readonly values?: readonly (string | null)[];
}

export interface Group<H extends Hit = Hit> {
  /** The documents that have no value are the group `null`. */
  readonly value: string | null;
  /** The document that gave the group its rank, with its values for the groups' sort. Absent with `values`. */
  readonly best?: Hit;
  /** How many matches the group has. */
  readonly total: number;
  readonly hits: H[];
}

/** Adds to each hit its children that match the query's one `toParent` clause. */
export interface ChildrenRequest {
  /** For each parent. Default 10. */
  readonly limit?: number;
  /** Default: best first. */
  readonly sort?: Sort;
}

export interface ChildHits<H extends Hit = Hit> {
  /** How many of the parent's children match. */
  readonly total: number;
  readonly hits: H[];
}
