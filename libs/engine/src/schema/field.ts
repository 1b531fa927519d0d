import type { AnalyzerDefinition } from '../analysis/chain/definition.js';
import type { DateResolution } from './date-resolution.js';

export type FieldType = 'text' | 'keyword' | 'long' | 'double' | 'date' | 'boolean' | 'geo' | 'stored';

export interface FieldDefinition {
  readonly type: FieldType;
  /** For `text`: a built-in analyzer's name, or a chain. Default `standard`. */
  readonly analyzer?: AnalyzerDefinition;
  /** For `text`: what the words of queries go through. Default: `analyzer`. */
  readonly searchAnalyzer?: AnalyzerDefinition;
  /** For `text`, in place of an analyzer: the keyword field whose value, such as `pt`, chooses a document's stemmer. */
  readonly languageField?: string;
  /** For `text`: how many positions lie between two values, so that a phrase does not span them. Default 100. */
  readonly positionGap?: number;
  /** For `text`: false makes the index smaller, and phrases, spans and payloads an error. Default true. */
  readonly positions?: boolean;
  /** For `text`: false scores as if every document had one word in the field. Default true. */
  readonly norms?: boolean;
  /** For `keyword` and `stored`: values are bytes, given as base64 or a `Uint8Array` and returned as base64. */
  readonly binary?: boolean;
  /** For `date`: what it is rounded down to, in UTC, for searching and sorting. Default `millisecond`. */
  readonly resolution?: DateResolution;
  /** False leaves it out of the stored document, so it is only searched. The type `stored` is the opposite. */
  readonly stored?: boolean;
  /** Stored apart from the rest of the document, and read only when asked for. For long texts. */
  readonly lazy?: boolean;
  /** For `text` and `keyword`: how its terms score. Default BM25. */
  readonly similarity?: SimilarityDefinition;
}

/** BM25, where `k1` is 1.2 and `b` 0.75 by default, or Lucene's classic TF-IDF. */
export type SimilarityDefinition =
  { readonly type: 'bm25'; readonly k1?: number; readonly b?: number } | { readonly type: 'classic' };

/** The keyword field that names a document. Every schema has it. */
export const ID_FIELD = 'id';

/** The boolean field that a child document has, and no other. */
export const CHILD_FIELD = '_child';

/** The member of a document that holds its children. */
export const CHILDREN_KEY = '_children';
