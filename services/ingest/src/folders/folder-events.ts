import { watch, type FSWatcher } from 'node:fs';
import { sep } from 'node:path';
import { decodePath, systemCode } from '@skerry/store';
import { childOf, FolderTree } from './folder-tree.js';
import type { Root } from './root.js';
import { isAbsence } from './stat.js';

/** These systems watch a whole tree for the price of one folder. */
const WATCHES_TREES = process.platform === 'darwin' || process.platform === 'win32';
/** No file has this name, so it can stand for the folder itself. */
const SELF = '.';

export interface EventListener {
  /** Something has happened to the file or folder with this id. */
  changed(id: string): void;
  /** From now on some changes will not be reported. */
  failed(error: unknown): void;
}

/**
 * The operating system's reports of changes. On Linux the walk adds a watch for each folder before it lists it, so
 * nothing falls between the two. Recursive watchers there miss the subfolders of a folder that is moved in.
 */
export class FolderEvents {
  readonly #watchers = new FolderTree<FSWatcher>();
  #closed = false;

  constructor(private readonly listener: EventListener) {}

  /** Replaces any watch that the path has, since another folder may have taken its place. */
  watch(root: Root, folder: string): void {
    if (this.#closed || (WATCHES_TREES && folder !== root.id)) return;
    const key = childOf(folder, SELF);
    const old = this.#watchers.get(key);
    this.#watchers.delete(key);
    try {
      const options = { encoding: 'buffer', recursive: WATCHES_TREES } as const;
      const watcher = watch(root.systemPathOf(folder), options, (_, name) => {
        this.listener.changed(name ? childOf(folder, decodePath(name).replaceAll(sep, '/')) : folder);
      });
      watcher.on('error', (error) => this.listener.failed(error));
      this.#watchers.set(key, watcher);
    } catch (error) {
      // The walk is about to meet these itself.
      if (!isAbsence(error) && systemCode(error) !== 'EACCES') this.listener.failed(error);
    }
    old?.close();
  }

  watchedSubfolders(folder: string): string[] {
    return this.#watchers.foldersIn(folder);
  }

  /** Ends the watches of a folder and of all below it. */
  unwatch(folder: string): void {
    for (const key of [...this.#watchers.pathsBelow(folder)]) {
      this.#watchers.get(key)?.close();
      this.#watchers.delete(key);
    }
  }

  close(): void {
    this.#closed = true;
    this.unwatch('');
  }
}
