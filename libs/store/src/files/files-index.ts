import type { SchemaDefinition } from '@skerry/engine';

/** The index that is kept in step with folders. Ingest defines it and indexers fill it. */
export const FILES_INDEX = 'files';

/** The keys of a file's pattern matches, as `foldKey` gives them, and the matches themselves. */
export const PATTERN_KEYS = 'patternKeys';
export const PATTERN_MATCHES = 'patternMatches';

/** A final sigma is folded too, or a part of a key would not be in lower case what it is within the key. */
export const foldKey = (key: string): string => key.toLowerCase().normalize().replaceAll('ς', 'σ');

export const FILES_SCHEMA = {
  fields: {
    contents: { type: 'text', languageField: 'lang', lazy: true },
    name: { type: 'text', languageField: 'lang' },
    folder: { type: 'keyword' },
    extension: { type: 'keyword' },
    mediaType: { type: 'keyword' },
    lang: { type: 'keyword' },
    size: { type: 'long' },
    modified: { type: 'date' },
    title: { type: 'text', languageField: 'lang' },
    author: { type: 'text', analyzer: 'unicode' },
    [PATTERN_KEYS]: { type: 'keyword' },
    [PATTERN_MATCHES]: { type: 'stored', lazy: true },
  },
  // They are analysed alike: a stop word that only some of them dropped would be required of the others.
  defaultFields: ['contents', 'name^2', 'title'],
  operator: 'and',
} as const satisfies SchemaDefinition;
