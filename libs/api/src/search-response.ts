export interface Explanation {
  readonly value: number;
  readonly description: string;
  readonly details: readonly Explanation[];
}

/** A date is epoch milliseconds. A `long` is a `bigint` only if a `number` cannot hold it. */
export type FieldValue = string | number | bigint | boolean;

/** Offsets are UTF-16 units from the start of the field's value number `value`. */
export interface Passage {
  readonly value: number;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly marks: readonly { start: number; end: number; term: string; clause: number }[];
}

/** Inside the services `Document` is JSON text, so that 64-bit numbers pass through untouched. */
export interface SearchHit<Document = Record<string, unknown>> {
  readonly id: string;
  /** Absent from a sorted search that did not ask for scores. */
  readonly score?: number;
  readonly document: Document;
  /** HTML snippets for each field that has a match. */
  readonly highlights?: Readonly<Record<string, readonly string[]>>;
  /** The same as plain text and offsets, for the fields that asked for those. */
  readonly passages?: Readonly<Record<string, readonly Passage[]>>;
  /** One for each sort key. `null` is a missing value. */
  readonly sort?: readonly (FieldValue | null)[];
  /** `null` where the result is not finite. */
  readonly virtual?: Readonly<Record<string, number | null>>;
  readonly children?: { readonly total: number; readonly hits: readonly SearchHit<Document>[] };
  readonly explanation?: Explanation;
}

export interface FacetCount {
  readonly value: FieldValue;
  readonly count: number;
}

export interface FacetTotals {
  /** Matches that have a value. */
  readonly total: number;
  /** With `countLabels`. */
  readonly labelCount?: number;
}

export interface SearchGroup<Document = Record<string, unknown>> {
  /** The documents that have no value are the group `null`. */
  readonly value: string | null;
  readonly total: number;
  readonly hits: readonly SearchHit<Document>[];
}

export interface SearchResponse<Document = Record<string, unknown>> {
  readonly generation: number;
  readonly total: number;
  /** When false, `total` is a lower bound. */
  readonly totalExact: boolean;
  readonly tookMs: number;
  /** Absent on the last page, and when shards are missing. */
  readonly cursor?: string;
  /** With `allowPartial`: the shards that were left out, if any were. */
  readonly missingShards?: readonly number[];
  /** Empty when the search is grouped. */
  readonly hits: readonly SearchHit<Document>[];
  readonly facets?: Readonly<Record<string, readonly FacetCount[]>>;
  readonly facetTotals?: Readonly<Record<string, FacetTotals>>;
  readonly groups?: readonly SearchGroup<Document>[];
  /** With `countGroups`. */
  readonly groupCount?: number;
}
