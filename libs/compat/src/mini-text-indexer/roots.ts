import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, posix, resolve, sep } from 'node:path';
import type { FolderPlan } from '@skerry/service';
import { reasonOf } from '@skerry/service/startup';
import type { Config } from './config.js';
import { fileFilter } from './file-filter.js';

/** One of the configuration's `paths`. */
export interface Root extends FolderPlan {
  /** What the whole paths of its files start with, as the configuration spells it. */
  readonly start: string;
  /** The name by which the configuration knows `only`, which may be a link's target. */
  readonly fileName?: string;
}

export interface FilePlace {
  /** Which of the roots. */
  readonly root: number;
  readonly path: string;
  readonly wholePath: string;
}

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** As Go joins a folder with what is below it. */
const startOf = (folder: string): string => posix.join(withSlashes(folder), '_').slice(0, -1);

async function rootAt(given: string, filePatterns: readonly string[], cwd: string, warn: (text: string) => void) {
  let path = resolve(cwd, given);
  try {
    path = await realpath(path);
    if (!(await stat(path)).isDirectory()) {
      const [start, fileName] = [startOf(dirname(given)), basename(given)];
      const filter = new RegExp(fileFilter(filePatterns, start)).test(fileName) ? undefined : fileFilter([], start);
      return { path: dirname(path), only: basename(path), filter, start, fileName };
    }
  } catch (error) {
    warn(`The path ${path} cannot be scanned: ${reasonOf(error)}.`);
  }
  return { path, filter: fileFilter(filePatterns, startOf(given)), start: startOf(given) };
}

/** The roots in their order, each once, with the folders to follow for them. */
export async function planRoots(
  { paths, filePatterns }: Config,
  cwd: string,
): Promise<{ roots: Root[]; warnings: string[] }> {
  const warnings: string[] = [];
  const roots: Root[] = [];
  for (const given of paths) {
    if (given === '') {
      warnings.push('An empty path cannot be scanned. Write "." for the working directory.');
      continue;
    }
    const root = await rootAt(given, filePatterns, cwd, (text) => warnings.push(text));
    if (roots.some(({ path, only }) => path === root.path && only === root.only)) continue;
    const name = basename(root.path) || 'root';
    let id = name;
    for (let number = 2; roots.some((other) => other.id === id); number++) id = `${name}-${number}`;
    roots.push({ ...root, id, takesAnyFile: true });
  }
  return { roots: roots.length === 1 ? roots.map((root) => ({ ...root, id: '' })) : roots, warnings };
}

/** Undefined for a file of a root that an earlier start had, which the scan has yet to remove. */
export function placeOf(id: string, roots: readonly Root[]): FilePlace | undefined {
  const place = roots.findIndex((root) => root.id === '' || id.startsWith(`${root.id}/`));
  const root = roots[place];
  if (!root) return undefined;
  const path = root.fileName ?? id.slice(root.id === '' ? 0 : root.id.length + 1);
  return { root: place, path, wholePath: root.start + path };
}
