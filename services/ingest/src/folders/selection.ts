import type { Settings } from '@skerry/service';
import picomatch from 'picomatch';
import { childOf } from './folder-tree.js';

export type SelectionOptions = Partial<Pick<Settings, 'include' | 'exclude' | 'noDefaultExcludes'>>;

/** The names of files and folders that no one means to search. */
const LEFT_OUT_BY_DEFAULT = new RegExp(
  [
    /^(?:\.git|\.hg|\.svn|node_modules|\.DS_Store)$/,
    /^~\$/, // Microsoft Office's locks
    /^\.~lock\..*#$/, // LibreOffice's locks
    /^\.#|^#.*#$/, // Emacs's locks and auto-saves
    /^\..*\.sw[nopx]$/, // Vim's swap files
    /.~$/, // editors' backups
    /^\.goutputstream-|___jb_(?:tmp|old)___$/, // GNOME's and JetBrains' saves in progress
  ]
    .map(({ source }) => source)
    .join('|'),
  's',
);

/** As in `.gitignore`, a glob with no slash matches at any depth, and one that matches a folder covers all below it. */
function matcherOf(globs: readonly string[] | undefined): ((path: string) => boolean) | undefined {
  if (!globs?.length) return undefined;
  const anchored = globs.map((given) => {
    const glob = given.normalize().replace(/(?<=.)\/$/, '');
    return glob.includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`;
  });
  const options = { dot: true, nonegate: true, flags: 's' };
  const matches = picomatch([...anchored, ...anchored.map((glob) => `${glob}/**`)], options);
  return (path) => matches(path.normalize());
}

/** Which files are indexed. Paths start below the folder that was given, and have `/`. */
export class Selection {
  readonly #include: ((path: string) => boolean) | undefined;
  readonly #exclude: ((path: string) => boolean) | undefined;
  readonly #hasDefaults: boolean;

  constructor({ include, exclude, noDefaultExcludes }: SelectionOptions = {}) {
    this.#include = matcherOf(include);
    this.#exclude = matcherOf(exclude);
    this.#hasDefaults = !noDefaultExcludes;
  }

  /** Whether a file or a folder is left out, with all below it. */
  excludes(path: string): boolean {
    if (this.#hasDefaults && path.split('/').some((name) => LEFT_OUT_BY_DEFAULT.test(name))) return true;
    return path !== '' && (this.#exclude?.(path) ?? false);
  }

  /** For a file in a folder that is not left out. */
  takesFile(folder: string, name: string): boolean {
    if (this.#hasDefaults && LEFT_OUT_BY_DEFAULT.test(name)) return false;
    return !this.#exclude?.(childOf(folder, name)) && (this.#include?.(childOf(folder, name)) ?? true);
  }
}
