import type { Token } from '../analysis/analyzer.js';
import type { AnalyzerDefinition } from '../analysis/chain/definition.js';
import type { FieldDefinition } from './field.js';
import type { IndexSort } from './index-sort.js';

/** UTF-8 in the kernels' memory. */
export interface Utf8Text {
  readonly pointer: number;
  readonly length: number;
}

export type TextValue = string | Utf8Text;

export interface PreparedText<Text = string> extends Pick<FieldDefinition, 'positionGap' | 'positions' | 'norms'> {
  readonly name: string;
  readonly type: 'text';
  readonly analyzer: AnalyzerDefinition;
  readonly values: readonly Text[];
  /** Of all the values, in order of position. Only where the analyzer is more than the kernels can run. */
  readonly tokens?: readonly Token[];
}

/** One field's values, checked and in the form that a segment holds. Never empty. */
export type PreparedField<Text = string> =
  | PreparedText<Text>
  | { readonly name: string; readonly type: 'keyword'; readonly values: readonly Text[] }
  | {
      readonly name: string;
      readonly type: 'long' | 'double' | 'date' | 'boolean' | 'geo';
      /** Signed 64-bit integers that sort as the values do. */
      readonly values: readonly bigint[];
    };

/** A document that has passed its schema: nothing in it can make indexing fail. */
export interface PreparedDocument<Text = string> {
  readonly id: string;
  /** Each indexed field once, without `id`. */
  readonly fields: readonly PreparedField<Text>[];
  /** The document as a JSON object, without its lazy fields. Text, or the same in UTF-8. */
  readonly source: string | Uint8Array;
  /** The lazy fields as a JSON object, if there are any. */
  readonly lazySource?: string;
  /** They have this document's id and the field `_child`, and go just before it. `source` does not hold them. */
  readonly children?: readonly PreparedDocument[];
  /** Its schema's, which the segment that takes it will follow. */
  readonly indexSort?: IndexSort;
}
