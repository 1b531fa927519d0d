import { lstatSync, readdirSync, type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import { decodePath, encodePath } from '@skerry/store/path-text';
import { metadataFileOf, type StampContext, stampOf, subjectOf } from './stamp.js';

export interface ListTask extends StampContext {
  /** As `decodePath` gives it. */
  readonly path: string;
  readonly takesAnyFile: boolean;
}

export interface Listing {
  readonly folders: string[];
  /** Without those that describe another. */
  readonly files: string[];
  /** Of each file, unless it could not be looked at. */
  readonly stamps: (string | undefined)[];
}

function leadsToFile(path: string): boolean {
  try {
    return statSync(encodePath(path)).isFile();
  } catch {
    return false;
  }
}

function entriesOf(path: string, withLinks: boolean): Record<'files' | 'folders', string[]> {
  const entries = { files: [] as string[], folders: [] as string[] };
  const asText = readdirSync(encodePath(path), { withFileTypes: true });
  // Bytes cost more, and only a name that is not UTF-8 needs them.
  const isText = !asText.some(({ name }) => name.includes('\uFFFD'));
  for (const entry of isText ? asText : readdirSync(encodePath(path), { withFileTypes: true, encoding: 'buffer' })) {
    const name = typeof entry.name === 'string' ? entry.name : decodePath(entry.name);
    if (entry.isFile() || (withLinks && entry.isSymbolicLink() && leadsToFile(path + sep + name)))
      entries.files.push(name);
    if (entry.isDirectory()) entries.folders.push(name);
  }
  return entries;
}

/** Runs on a thread of its own: a blocking `lstat` costs a fraction of one that goes through a promise. */
export default function listFolder({ path, takesAnyFile, ...context }: ListTask): Listing {
  const { files: all, folders } = entriesOf(path, takesAnyFile);
  const isMetadata = (name: string): boolean => !takesAnyFile && subjectOf(name) !== name;
  const files = all.filter((name) => !isMetadata(name));
  const described = new Set(all.filter(isMetadata).map(subjectOf));
  const statOf = (name: string): Stats => (takesAnyFile ? statSync : lstatSync)(encodePath(path + sep + name));
  const stamps = files.map((name) => {
    try {
      return stampOf(statOf(name), described.has(name) ? statOf(metadataFileOf(name)) : undefined, context);
    } catch {
      return undefined;
    }
  });
  return { folders, files, stamps };
}
