import type { Stats } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { decodePath } from '@skerry/store';
import type { FolderEvents } from './folder-events.js';
import { childOf, type FolderTree } from './folder-tree.js';
import { isLeftOut } from './left-out.js';
import type { Root } from './root.js';
import { isAbsence, metadataFileOf, stampOf, statIfThere, subjectOf } from './stamp.js';

/** The store's writes share Node's few file threads, and must not queue behind a large folder. */
const STATS_AT_ONCE = 64;
const FOLDERS_AT_ONCE = 4;

export interface WalkerParts {
  readonly stamps: () => FolderTree<string>;
  readonly events: FolderEvents;
  readonly maxFileBytes: number;
  readonly onUnreadable: (path: string, error: unknown) => void;
  readonly stopping: AbortSignal;
}

export interface WalkListener {
  /** This file may be new, changed or gone. It is looked at again before anything is logged. */
  differs(id: string): void;
  found?(files: number): void;
}

/** Compares a folder with the stamps that were logged for it. Opens no file and follows no link. */
export class Walker {
  constructor(private readonly parts: WalkerParts) {}

  async walk(root: Root, top: string, listener: WalkListener): Promise<void> {
    const waiting = [top];
    while (waiting.length > 0 && !this.parts.stopping.aborted) {
      const folders = waiting.splice(-FOLDERS_AT_ONCE);
      for (const subfolders of await Promise.all(folders.map((folder) => this.#compare(root, folder, listener)))) {
        for (const subfolder of subfolders) waiting.push(subfolder);
      }
    }
  }

  /** There is no folder at this path any more. */
  forget(folder: string, listener: WalkListener): void {
    this.parts.events.unwatch(folder);
    for (const id of this.parts.stamps().pathsBelow(folder)) listener.differs(id);
  }

  /** Gives the subfolders. */
  async #compare(root: Root, folder: string, listener: WalkListener): Promise<string[]> {
    const { files, folders } = await this.#list(root, folder);
    const known = this.parts.stamps().namesIn(folder);
    for (const name of known.values) {
      if (!files.has(name) || subjectOf(name) !== name) listener.differs(childOf(folder, name));
    }
    for (const name of new Set([...known.folders, ...this.parts.events.watchedSubfolders(folder)])) {
      if (!folders.has(name)) this.forget(childOf(folder, name), listener);
    }
    const names = [...files].filter((name) => subjectOf(name) === name);
    for (let start = 0; start < names.length && !this.parts.stopping.aborted; start += STATS_AT_ONCE) {
      const some = names.slice(start, start + STATS_AT_ONCE);
      await Promise.all(
        some.map(async (name) => {
          const id = childOf(folder, name);
          if (!(await this.#isUnchanged(root, id, files.has(metadataFileOf(name))))) listener.differs(id);
        }),
      );
      listener.found?.(some.length);
    }
    return [...folders].map((name) => childOf(folder, name));
  }

  async #list(root: Root, folder: string): Promise<Record<'files' | 'folders', Set<string>>> {
    const listing = { files: new Set<string>(), folders: new Set<string>() };
    if (root.leavesOut(folder)) return listing;
    this.parts.events.watch(root, folder);
    try {
      for (const entry of await readdir(root.systemPathOf(folder), { withFileTypes: true, encoding: 'buffer' })) {
        const name = decodePath(entry.name);
        if (isLeftOut(name)) continue;
        if (entry.isFile()) listing.files.add(name);
        if (entry.isDirectory()) listing.folders.add(name);
      }
    } catch (error) {
      if (!isAbsence(error)) this.parts.onUnreadable(root.pathOf(folder), error);
    }
    return listing;
  }

  async #isUnchanged(root: Root, id: string, hasMetadata: boolean): Promise<boolean> {
    const logged = this.parts.stamps().get(id);
    if (logged === undefined) return false;
    const statOf = (path: string): Promise<Stats | undefined> => statIfThere(root.systemPathOf(path));
    try {
      const file = await statOf(id);
      const metadata = hasMetadata ? await statOf(metadataFileOf(id)) : undefined;
      return file !== undefined && logged === stampOf(file, metadata, this.parts.maxFileBytes);
    } catch {
      return false;
    }
  }
}
