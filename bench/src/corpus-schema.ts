import type { SchemaDefinition } from '@skerry/engine';

/** The fields that java/LucenePeer.java gives a document. */
export const CORPUS_SCHEMA: SchemaDefinition = {
  fields: {
    source: { type: 'keyword' },
    title: { type: 'text', analyzer: 'standard' },
    body: { type: 'text', analyzer: 'standard' },
    length: { type: 'long' },
  },
  defaultFields: ['body'],
};
