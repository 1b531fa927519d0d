import type { Bounds, Query } from '../query/query.js';
import type { FieldValue } from '../sort/sort.js';

export type FacetRequest = LabelFacetRequest | RangeFacetRequest;

interface FacetOptions {
  /** Default: the facet's name. */
  readonly field?: string;
  /** Whether the drill-downs on this field are left out while it is counted. Default true. */
  readonly sideways?: boolean;
}

/** Counts the matches for each value of a `keyword`, `long`, `double`, `date` or `boolean` field. */
export interface LabelFacetRequest extends FacetOptions {
  /** How many labels to give. Default 10. */
  readonly limit?: number;
  /** By falling count and then by label, which is the default, or by label alone. */
  readonly order?: 'count' | 'label';
  /** With `order: 'label'`: the last label of the page before. */
  readonly after?: FieldValue;
  /** Leaves out rarer labels. Default 1. */
  readonly minCount?: number;
  /** Counts just these, in this order, zeros included. */
  readonly labels?: readonly FieldValue[];
  /** Reads a keyword's values as paths, and counts the children of this one. `[]` is the root. */
  readonly path?: readonly string[];
  /** Between the parts of a path. Default `/`. */
  readonly separator?: string;
  /** @internal Counts only the least of a document's keywords, as grouping does. */
  readonly leastOnly?: boolean;
  /** Adds `labelCount`. Across parts, that has to send every label. */
  readonly countLabels?: boolean;
}

/** Counts the matches in each range of a `long`, `double`, `date` or virtual field. Ranges may overlap. */
export interface RangeFacetRequest extends FacetOptions {
  readonly ranges: readonly FacetRange[];
  /** In place of `field`. */
  readonly expression?: string;
}

/** A date is epoch milliseconds or ISO 8601 text. */
export type ValueRange = Bounds<number | bigint | string>;

export interface FacetRange extends ValueRange {
  readonly label: string;
}

export interface FacetCount {
  /** A label, the last part of a path, or a range's label. */
  readonly value: FieldValue;
  readonly count: number;
}

export interface FacetResult {
  readonly counts: FacetCount[];
  /** Matches that have a value: any value, one below the path, or one in any of the ranges. */
  readonly total: number;
  /** On request: how many labels the matches have. */
  readonly labelCount?: number;
}

/**
 * Narrows a search without changing its scores. It has one of `value`, `path`, `range` and `query`.
 * A match needs one drill-down of each field that has any.
 */
export interface DrillDown {
  readonly field: string;
  readonly value?: FieldValue;
  /** This path and all below it. */
  readonly path?: readonly string[];
  readonly separator?: string;
  readonly range?: ValueRange;
  readonly query?: Query;
}
