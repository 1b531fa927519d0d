import type { GeoPoint } from '../schema/column-value.js';

/**
 * One value of a field. A date is epoch milliseconds, and a `long` is a `bigint` only if a `number` cannot hold it.
 */
export type FieldValue = string | number | bigint | boolean;

/** What a hit has for one sort key. A distance is in metres, and `null` is a missing value. */
export type SortValue = FieldValue | null;

/** Later keys break the ties of earlier ones, and index order breaks the last. */
export type Sort = readonly (string | SortKey)[];

/** The string `name` is short for `{ field: name }`, and `-name` for the same reversed. */
export interface SortKey {
  /** A field that is not text, a virtual field, `_score` (best first) or `_doc` (index order). Fields ascend. */
  readonly field?: string;
  /** In place of `field`. A result that is not a number counts as missing. */
  readonly expression?: string;
  readonly reverse?: boolean;
  /** Where documents with no value go, whether or not the key is reversed. Default `last`. */
  readonly missing?: 'first' | 'last';
  /** Which of a document's values counts. Default `min`, or `max` if the key is reversed. */
  readonly selector?: SortSelector;
  /** Orders a keyword as this locale does, such as `sv`. The default is the order of its UTF-8 bytes. */
  readonly locale?: string;
  /** For a `geo` field, which sorts by the distance of its nearest point from here. */
  readonly origin?: GeoPoint;
  /** Your own order of a field's values. A function cannot go to another thread. */
  readonly compare?: (a: FieldValue, b: FieldValue) => number;
}

/** Of an even number of values, `middleMin` is the lower of the middle two and `middleMax` the higher. */
export type SortSelector = 'min' | 'max' | 'middleMin' | 'middleMax';
