import { FILES_INDEX, metadataFieldOf, metadataKeyOf } from '@skerry/store';

export const CONTENTS = 'contents';
export const METADATA_MODIFIED = 'metadataModified';

/** reindxr's own fields, with their names in the index `files`. */
const BUILT_IN = new Map([
  [CONTENTS, CONTENTS],
  ['id', 'id'],
  ['lang', 'lang'],
  ['timestamp', 'modified'],
  ['metadataTimestamp', METADATA_MODIFIED],
]);

/** The index's field for a name in a query. Only `files` has fields that reindxr's clients do not know of. */
export function fieldOf(index: string, name: string): string {
  return index === FILES_INDEX ? (BUILT_IN.get(name) ?? metadataFieldOf(name)) : name;
}

export function metadataOf(index: string, document: Readonly<Record<string, unknown>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(document).flatMap(([field, value]): [string, string][] => {
      const key = index === FILES_INDEX ? metadataKeyOf(field) : field;
      return key !== undefined && !BUILT_IN.has(key) && typeof value === 'string' ? [[key, value]] : [];
    }),
  );
}
