export type FieldType = 'text' | 'keyword' | 'long' | 'double' | 'date' | 'boolean' | 'geo' | 'stored';

export interface FieldDefinition {
  readonly type: FieldType;
  /** For `text`. Default `standard`. */
  readonly analyzer?: string;
  /** For `text`, in place of an analyzer: the keyword field whose value, such as `pt`, chooses a document's stemmer. */
  readonly languageField?: string;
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
