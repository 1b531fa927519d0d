import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ApiError } from '@skerry/api';
import { reasonOf } from '@skerry/service/startup';
import { confinePath } from '../../confinement.js';

export interface RdfFile {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  /** What its relative IRIs are resolved against. */
  readonly base: string;
  readonly mediaType: string;
}

const TURTLE_NAME = /\.(ttl|turtle|n3|nt)/i;
const MEDIA_TYPES: readonly [name: RegExp, mediaType: string][] = [
  [/\.(rdf|owl)(\.gz|\.bz2)?$/i, 'application/rdf+xml'],
  [/\.jsonld(\.gz|\.bz2)?$/i, 'application/ld+json'],
  // N3 holds Turtle and N-Triples, and also a list as a whole statement, which Jena allows and ontology editors write.
  [TURTLE_NAME, 'text/n3'],
];

export const mediaTypeOf = (name: string): string | undefined => MEDIA_TYPES.find(([sign]) => sign.test(name))?.[1];

/** macOS and editors leave such files beside the ones that they are named for. */
const isLitter = (name: string) => /^(\._|\.#)|(~|\.swp)$/.test(name);

/** The file at `dataPath`, or those directly in it in the order of their names. */
export async function findRdfFiles(dataPath: string, roots: readonly string[], cwd: string): Promise<RdfFile[]> {
  const unreadable = (name: string) => (error: unknown) => {
    throw new ApiError('invalid-request', `Cannot read ${JSON.stringify(name)} (${reasonOf(error)}).`);
  };
  const fileOf = (path: string, name: string, mediaType: string) => ({
    path,
    name,
    mediaType,
    base: pathToFileURL(path).href,
  });

  const top = await confinePath(dataPath, roots, cwd);
  const kind = await stat(top).catch(unreadable(dataPath));
  if (!kind.isDirectory()) {
    const mediaType = mediaTypeOf(basename(dataPath));
    if (kind.isFile() && mediaType) return [fileOf(top, dataPath, mediaType)];
    const names = '.ttl, .turtle, .n3, .nt, .rdf, .owl or .jsonld';
    throw new ApiError('invalid-request', `${JSON.stringify(dataPath)} is not a folder, or a file named ${names}.`);
  }
  const files = [];
  for (const entry of (await readdir(top).catch(unreadable(dataPath))).sort()) {
    if (!TURTLE_NAME.test(entry) || isLitter(entry)) continue;
    const name = join(dataPath, entry);
    // A link in the folder may lead out of the roots.
    const path = await confinePath(join(top, entry), roots);
    if ((await stat(path).catch(unreadable(name))).isFile()) files.push(fileOf(path, name, mediaTypeOf(entry)!));
  }
  return files;
}
