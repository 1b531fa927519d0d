import { Piscina } from 'piscina';
import type { FolderEvents } from './folder-events.js';
import { childOf, type FolderTree } from './folder-tree.js';
import type { Listing, ListTask } from './list-folder.js';
import { Mounts } from './mounts.js';
import type { Root } from './root.js';
import type { StampContext } from './stamp.js';
import { isAbsence } from './stat.js';

/** So that one folder that is large, or slow to answer, holds up no other. */
const THREADS = 2;
/** Enough that the threads have work while their answers are compared. */
const FOLDERS_AT_ONCE = 16;
const IDLE_THREAD_MS = 5000;
const YOUNG_GENERATION_MB = 6;

export interface WalkerParts extends Omit<StampContext, 'mountDepth'> {
  readonly stamps: () => FolderTree<string>;
  readonly events: FolderEvents;
  readonly onUnreadable: (path: string, error: unknown) => void;
  readonly stopping: AbortSignal;
}

export interface WalkListener {
  /** This file may be new, changed or gone. It is looked at again before anything is logged. */
  differs(id: string): void;
  found?(files: number): void;
}

const NOTHING: Listing = { folders: [], files: [], stamps: [] };

/** Compares a folder with the stamps that were logged for it. Opens no file and follows no link to a folder. */
export class Walker {
  readonly #threads = new Piscina<ListTask, Listing>({
    filename: new URL('../../dist/folders/list-folder.js', import.meta.url).href,
    // One stays, since a new folder should not wait for a thread to start.
    minThreads: 1,
    maxThreads: THREADS,
    idleTimeout: IDLE_THREAD_MS,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    recordTiming: false,
  });

  constructor(private readonly parts: WalkerParts) {}

  async walk(root: Root, top: string, listener: WalkListener): Promise<void> {
    const mounts = new Mounts();
    const waiting = [top];
    const running = new Set<Promise<void>>();
    while (waiting.length + running.size > 0 && !this.parts.stopping.aborted) {
      for (const folder of waiting.splice(Math.max(0, waiting.length + running.size - FOLDERS_AT_ONCE))) {
        const compared: Promise<void> = this.#list(root, folder, mounts).then((listing) => {
          running.delete(compared);
          for (const subfolder of this.#compare(root, folder, listing, listener)) waiting.push(subfolder);
        });
        running.add(compared);
      }
      await Promise.race(running);
    }
  }

  /** There is no folder at this path any more. */
  forget(folder: string, listener: WalkListener): void {
    this.parts.events.unwatch(folder);
    for (const id of this.parts.stamps().pathsBelow(folder)) listener.differs(id);
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }

  /** Gives the subfolders. */
  #compare(root: Root, folder: string, listing: Listing, listener: WalkListener): string[] {
    const stamps = this.parts.stamps();
    const logged = stamps.valuesIn(folder);
    const takes = root.takerIn(folder);
    const files = new Set<string>();
    for (const [place, name] of listing.files.entries()) {
      if (!takes(name)) continue;
      files.add(name);
      const stamp = listing.stamps[place];
      if (stamp === undefined || stamp !== logged.get(name)) listener.differs(childOf(folder, name));
    }
    listener.found?.(files.size);
    for (const name of logged.keys()) if (!files.has(name)) listener.differs(childOf(folder, name));

    const folders = new Set(listing.folders.filter((name) => !root.leavesOut(childOf(folder, name))));
    for (const name of new Set([...stamps.foldersIn(folder), ...this.parts.events.watchedSubfolders(folder)])) {
      if (!folders.has(name)) this.forget(childOf(folder, name), listener);
    }
    return [...folders].map((name) => childOf(folder, name));
  }

  async #list(root: Root, folder: string, mounts: Mounts): Promise<Listing> {
    const { events, maxFileBytes, patternsMark, onUnreadable, stopping } = this.parts;
    const path = root.pathOf(folder);
    events.watch(root, folder);
    const mountDepth = await mounts.depthOf(root, folder);
    const task = { path, takesAnyFile: root.takesAnyFile, maxFileBytes, patternsMark, mountDepth };
    try {
      // A pool that has been closed would start a new thread.
      return stopping.aborted ? NOTHING : await this.#threads.run(task);
    } catch (error) {
      if (!isAbsence(error) && !stopping.aborted) onUnreadable(path, error);
      return NOTHING;
    }
  }
}
