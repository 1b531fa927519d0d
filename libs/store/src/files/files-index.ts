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
    metadataModified: { type: 'date' },
    title: { type: 'text', languageField: 'lang' },
    author: { type: 'text', analyzer: 'unicode' },
    [PATTERN_KEYS]: { type: 'keyword' },
    [PATTERN_MATCHES]: { type: 'stored', lazy: true },
  },
  // They are analysed alike: a stop word that only some of them dropped would be required of the others.
  defaultFields: ['contents', 'name^2', 'title'],
  operator: 'and',
} as const satisfies SchemaDefinition;

const METADATA_PREFIX = 'metadata.';

const isBuiltIn = (name: string): boolean => name === 'id' || Object.hasOwn(FILES_SCHEMA.fields, name);

/** The field for a key of a `.metadata` file. No key takes a built-in field, and no two keys take the same one. */
export function metadataFieldOf(key: string): string {
  return isBuiltIn(key) || key.startsWith(METADATA_PREFIX) ? METADATA_PREFIX + key : key;
}

/** The inverse of `metadataFieldOf`. Undefined for a built-in field. */
export function metadataKeyOf(field: string): string | undefined {
  if (isBuiltIn(field)) return undefined;
  return field.startsWith(METADATA_PREFIX) ? field.slice(METADATA_PREFIX.length) : field;
}
