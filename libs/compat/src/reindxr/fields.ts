// reindxr's fields, in terms of those of the index `files`.
import { metadataFieldOf, metadataKeyOf } from '@skerry/store';

export const CONTENTS = 'contents';
export const METADATA_MODIFIED = 'metadataModified';

const BUILT_IN = new Map([
  [CONTENTS, CONTENTS],
  ['id', 'id'],
  ['lang', 'lang'],
  ['timestamp', 'modified'],
  ['metadataTimestamp', METADATA_MODIFIED],
]);

export const fieldOf = (name: string): string => BUILT_IN.get(name) ?? metadataFieldOf(name);

export function metadataOf(document: Readonly<Record<string, unknown>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(document).flatMap(([field, value]): [string, string][] => {
      const key = metadataKeyOf(field);
      return key !== undefined && !BUILT_IN.has(key) && typeof value === 'string' ? [[key, value]] : [];
    }),
  );
}
