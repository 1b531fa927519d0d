import type { AbsentFolder } from '@skerry/api';
import type { FolderTree } from './folder-tree.js';
import { Mounts } from './mounts.js';
import type { Root } from './root.js';
import { mountDepthIn } from './stamp.js';

export interface AbsencesParts {
  readonly roots: readonly Root[];
  readonly stamps: () => FolderTree<string>;
  /** Called once for each time that a folder goes. */
  readonly onAbsent: (path: string) => void;
}

/**
 * The folders that may be unmounted: a root that is missing or suddenly empty, and a mount point at or below one that
 * has nothing mounted. Their files stay in the index until they are back, or until a person says that they are gone.
 */
export class Absences {
  /** By the folder's id. */
  readonly #absent = new Map<string, Root>();
  /** Files that a person has given up. */
  readonly #confirmed = new Set<string>();

  constructor(private readonly parts: AbsencesParts) {}

  /** Of the files that were not found, those that have really been deleted. */
  async reallyGone(missing: readonly string[], lookedAt: readonly string[]): Promise<string[]> {
    const kept = new Set<string>();
    // Asked after the files were looked at, to catch an unmount in between, and always, so a root knows it had files.
    for (const root of this.parts.roots.filter((each) => lookedAt.some((id) => each.holds(id)))) {
      const doubtful = missing.filter((id) => root.holds(id) && !this.#confirmed.has(id));
      for (const [id, folder] of await this.#absentFolders(root, doubtful)) {
        kept.add(id);
        this.note(root, folder);
      }
    }
    return missing.filter((id) => !kept.has(id));
  }

  /** These files have been dealt with, so that a confirmation does not outlast them. */
  settled(ids: readonly string[]): void {
    for (const id of ids) this.#confirmed.delete(id);
  }

  note(root: Root, folder: string): void {
    if (this.#absent.has(folder)) return;
    this.#absent.set(folder, root);
    this.parts.onAbsent(root.pathOf(folder));
  }

  /** Also drops the folders that are back, so that they are warned of when they next go. */
  async list(): Promise<AbsentFolder[]> {
    const folders: AbsentFolder[] = [];
    for (const [folder, root] of this.#absent) {
      const { length } = await this.#keptFiles(root, folder);
      if (length > 0) folders.push({ path: root.pathOf(folder), files: length });
      else this.#absent.delete(folder);
    }
    return folders;
  }

  /** Lets the files of an absent folder be deleted, and gives their ids. None if the folder is not absent. */
  async confirm(path: string): Promise<string[]> {
    const [folder, root] = [...this.#absent].find(([id, each]) => each.pathOf(id) === path) ?? [];
    const ids = root && folder !== undefined ? await this.#keptFiles(root, folder) : [];
    for (const id of ids) this.#confirmed.add(id);
    return ids;
  }

  async #keptFiles(root: Root, folder: string): Promise<string[]> {
    const absent = await this.#absentFolders(root, [...this.parts.stamps().pathsBelow(folder)]);
    return [...absent].filter(([, other]) => other === folder).map(([id]) => id);
  }

  /** For each of the files that is in an absent folder, that folder. */
  async #absentFolders(root: Root, ids: readonly string[]): Promise<Map<string, string>> {
    if (!root.mayBeUnmounted) return new Map();
    if (!(await root.isPresent())) return new Map(ids.map((id) => [id, root.id]));
    const mounts = new Mounts();
    const folders = new Map<string, string>();
    for (const id of ids) {
      const depth = mountDepthIn(this.parts.stamps().get(id));
      const folder = depth === undefined ? undefined : root.ancestorOf(id, depth);
      if (folder !== undefined && !(await mounts.isMountPoint(root.pathOf(folder)))) folders.set(id, folder);
    }
    return folders;
  }
}
