export type FieldType = 'text' | 'keyword' | 'long' | 'double' | 'date' | 'boolean' | 'geo' | 'stored';

export interface FieldDefinition {
  readonly type: FieldType;
  /** For `text`. Default `standard`. */
  readonly analyzer?: string;
  /** Stored apart from the rest of the document, and read only when asked for. For long texts. */
  readonly lazy?: boolean;
}

/** The keyword field that names a document. Every schema has it. */
export const ID_FIELD = 'id';
