import { lstatSync, readdirSync, type Stats } from 'node:fs';
import { sep } from 'node:path';
import { decodePath, encodePath } from '@skerry/store/path-text';
import { metadataFileOf, type StampContext, stampOf, subjectOf } from './stamp.js';

export interface ListTask extends StampContext {
  /** As `decodePath` gives it. */
  readonly path: string;
}

export interface Listing {
  readonly folders: string[];
  /** Without the `.metadata` files. */
  readonly files: string[];
  /** Of each file, unless it could not be looked at. */
  readonly stamps: (string | undefined)[];
}

function entriesOf(path: string): Record<'files' | 'folders', string[]> {
  const entries = { files: [] as string[], folders: [] as string[] };
  const asText = readdirSync(encodePath(path), { withFileTypes: true });
  // Bytes cost more, and only a name that is not UTF-8 needs them.
  const isText = !asText.some(({ name }) => name.includes('\uFFFD'));
  for (const entry of isText ? asText : readdirSync(encodePath(path), { withFileTypes: true, encoding: 'buffer' })) {
    const name = typeof entry.name === 'string' ? entry.name : decodePath(entry.name);
    if (entry.isFile()) entries.files.push(name);
    if (entry.isDirectory()) entries.folders.push(name);
  }
  return entries;
}

/** Runs on a thread of its own: a blocking `lstat` costs a fraction of one that goes through a promise. */
export default function listFolder({ path, ...context }: ListTask): Listing {
  const { files: all, folders } = entriesOf(path);
  const files = all.filter((name) => subjectOf(name) === name);
  const described = new Set(all.filter((name) => subjectOf(name) !== name).map(subjectOf));
  const statOf = (name: string): Stats => lstatSync(encodePath(path + sep + name));
  const stamps = files.map((name) => {
    try {
      return stampOf(statOf(name), described.has(name) ? statOf(metadataFileOf(name)) : undefined, context);
    } catch {
      return undefined;
    }
  });
  return { folders, files, stamps };
}
