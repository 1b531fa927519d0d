import { opendir, realpath, stat } from 'node:fs/promises';
import { basename, join, sep } from 'node:path';
import type { FolderPlan } from '@skerry/service';
import { decodePath, encodePath, messageOf } from '@skerry/store';
import { childOf, parentOf } from './folder-tree.js';
import { Selection } from './selection.js';
import { subjectOf } from './stamp.js';

export const realPathOf = async (path: string | Buffer): Promise<string> => decodePath(await realpath(path, 'buffer'));

async function plansFor(folders: readonly string[]): Promise<FolderPlan[]> {
  const paths = new Set<string>();
  for (const folder of folders) {
    try {
      await (await opendir(folder)).close();
      paths.add(await realPathOf(folder));
    } catch (error) {
      throw new Error(`The folder ${folder} cannot be read: ${messageOf(error)}`, { cause: error });
    }
  }
  return [...paths].map((path) => ({ path, id: paths.size > 1 ? basename(path) || 'root' : '' }));
}

/** One of the folders that skerry was given. */
export class Root {
  readonly path: string;
  /** What its files' ids start with: empty for an only folder. */
  readonly id: string;
  readonly takesAnyFile: boolean;
  readonly #only: string | undefined;
  readonly #filter: RegExp | undefined;
  /** Which folder this was when it last had something in it. */
  #lastFilled: string | undefined;

  /** @param mayBeUnmounted Whether its files stay in the index when it, or a mount below it, goes as a whole. */
  private constructor(
    { path, id, only, filter, takesAnyFile = false }: FolderPlan,
    readonly mayBeUnmounted: boolean,
    private readonly excluded: readonly string[],
    private readonly selection: Selection,
  ) {
    this.path = path;
    this.id = id;
    this.takesAnyFile = takesAnyFile;
    this.#only = only;
    this.#filter = filter === undefined ? undefined : new RegExp(filter, 's');
  }

  /** @param exclude Folders that skerry writes to, which must never be indexed. */
  static async all(
    folders: readonly string[],
    exclude: readonly string[],
    selection = new Selection(),
    plans?: readonly FolderPlan[],
  ): Promise<Root[]> {
    const excluded = await Promise.all(exclude.map((path) => realPathOf(path).catch(() => path)));
    const roots = (plans ?? (await plansFor(folders))).map((plan) => {
      const below = excluded.filter((other) => other.startsWith(join(plan.path, sep)));
      return new Root(plan, plans === undefined, below, selection);
    });
    for (const root of roots) {
      if (excluded.includes(root.path)) throw new Error(`The folder ${root.path} is where skerry keeps its own data.`);
      const twin = roots.find((other) => other !== root && other.id === root.id);
      if (twin)
        throw new Error(`The folders ${root.path} and ${twin.path} have one name, so their files' ids would clash.`);
    }
    return roots;
  }

  holds(id: string): boolean {
    return this.id === '' || id === this.id || id.startsWith(`${this.id}/`);
  }

  /** The file whose document a change at this path belongs to. */
  subjectOf(id: string): string {
    return this.takesAnyFile ? id : subjectOf(id);
  }

  /** Whether a file or a folder is left out, with all below it. */
  leavesOut(id: string): boolean {
    const isOwn = (folder: string): boolean => (this.pathOf(id) + sep).startsWith(folder + sep);
    const below = this.#below(id);
    return (below !== '' && !this.#counts(below)) || this.selection.excludes(below) || this.excluded.some(isOwn);
  }

  takesFile(id: string): boolean {
    return !this.leavesOut(id) && this.takerIn(parentOf(id))(id.slice(id.lastIndexOf('/') + 1));
  }

  /** Like `takesFile` by name, and quicker, for a folder that is not left out. */
  takerIn(folder: string): (name: string) => boolean {
    const below = this.#below(folder);
    const passes = (path: string): boolean => this.#counts(path) && (this.#filter?.test(path) ?? true);
    return (name) => this.selection.takesFile(below, name) && passes(childOf(below, name));
  }

  /** The root is 0 levels below itself. */
  depthOf(id: string): number {
    return id === this.id ? 0 : this.#below(id).split('/').length;
  }

  ancestorOf(id: string, depth: number): string {
    return this.#below(id).split('/').slice(0, depth).reduce(childOf, this.id);
  }

  /** As `decodePath` would give it. */
  pathOf(id: string): string {
    const below = this.#below(id);
    return below === '' ? this.path : join(this.path, below.replaceAll('/', sep));
  }

  /** What `node:fs` takes. */
  systemPathOf(id: string): string | Buffer {
    return encodePath(this.pathOf(id));
  }

  /** Differs when another folder takes this path, as after a mount or an unmount. Undefined if there is none. */
  async identity(): Promise<string | undefined> {
    const stats = await stat(encodePath(this.path)).catch(() => undefined);
    // A folder that is removed and made again often gets its old inode.
    return stats?.isDirectory() ? `${stats.dev} ${stats.ino} ${stats.birthtimeMs}` : undefined;
  }

  /**
   * Whether a file that is not here has really been deleted. A mount point with nothing mounted looks like an empty
   * folder, so an empty root is believed only if it is the very folder that was seen with something in it.
   */
  async isPresent(): Promise<boolean> {
    try {
      const identity = await this.identity();
      const folder = await opendir(encodePath(this.path), { bufferSize: 1 });
      if (await folder.read().finally(() => folder.close())) this.#lastFilled = identity;
      return identity !== undefined && identity === this.#lastFilled;
    } catch {
      return false;
    }
  }

  #counts(below: string): boolean {
    return this.#only === undefined || below === this.#only;
  }

  #below(id: string): string {
    return this.id === '' ? id : id.slice(this.id.length + 1);
  }
}
