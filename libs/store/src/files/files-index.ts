import type { SchemaDefinition } from '@skerry/engine';

/** The index that is kept in step with folders. Ingest defines it and indexers fill it. */
export const FILES_INDEX = 'files';

export const FILES_SCHEMA = {
  fields: {
    contents: { type: 'text', analyzer: 'english', lazy: true },
    name: { type: 'text', analyzer: 'english' },
    folder: { type: 'keyword' },
    extension: { type: 'keyword' },
    mediaType: { type: 'keyword' },
    lang: { type: 'keyword' },
    size: { type: 'long' },
    modified: { type: 'date' },
    title: { type: 'text', analyzer: 'english' },
    author: { type: 'text', analyzer: 'standard' },
  },
  // They share one analyzer: a stop word that only some of them dropped would be required of the others.
  defaultFields: ['contents', 'name^2', 'title'],
  operator: 'and',
} as const satisfies SchemaDefinition;
