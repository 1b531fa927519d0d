import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Catalog } from './catalog/catalog.js';
import { systemClock, type Clock } from './clock.js';
import { CATALOG, INDEXES } from './layout.js';
import { corrupt } from './objects/envelope.js';
import type { ObjectStore } from './objects/object-store.js';
import { probe } from './objects/probe.js';
import { StoredIndex } from './stored-index.js';

export interface StoreOptions {
  /** For this process alone, and disposable: it gets `cache/` and `scratch/`. */
  readonly directory: string;
  readonly clock?: Clock;
  /** A promise not to write, which makes the probe needless. */
  readonly readOnly?: boolean;
  /** The least time between two small appends to an index's log. Default 0. */
  readonly batchMs?: number;
}

/** One process's view of an object store. */
export class Store {
  readonly catalog: Catalog;
  /** For segments while they are written. Emptied at each start. */
  readonly scratchDirectory: string;
  readonly #cacheDirectory: string;
  readonly #indexes = new Map<string, StoredIndex>();

  private constructor(
    readonly objects: ObjectStore,
    directory: string,
    readonly clock: Clock,
    private readonly batchMs: number,
  ) {
    this.catalog = new Catalog(objects, clock);
    this.scratchDirectory = join(directory, 'scratch');
    this.#cacheDirectory = join(directory, 'cache');
  }

  /** Fails if the store is unsafe, has a damaged catalogue, or was written by a newer skerry. */
  static async open(objects: ObjectStore, options: StoreOptions): Promise<Store> {
    const { directory, clock = systemClock, readOnly = false, batchMs = 0 } = options;
    const store = new Store(objects, directory, clock, batchMs);
    if (!readOnly) await probe(objects, clock);
    await store.#readCatalog();
    await mkdir(store.scratchDirectory, { recursive: true });
    await mkdir(store.#cacheDirectory, { recursive: true });
    await removeFrom(store.scratchDirectory, (name) => name.endsWith('.seg'));
    return store;
  }

  index({ uid }: { uid: string }): StoredIndex {
    let index = this.#indexes.get(uid);
    if (!index) {
      index = new StoredIndex(
        this.objects,
        this.catalog,
        uid,
        join(this.#cacheDirectory, uid),
        this.clock,
        this.batchMs,
      );
      this.#indexes.set(uid, index);
    }
    return index;
  }

  /** Lets go of what this process holds for indexes that it knows to be deleted. */
  async evictDeletedIndexes(): Promise<void> {
    const isDeleted = (uid: string): boolean => !this.catalog.cachedByUid(uid);
    for (const uid of this.#indexes.keys()) if (isDeleted(uid)) this.#indexes.delete(uid);
    await removeFrom(this.#cacheDirectory, (name) => /^[0-9a-f]{32}$/.test(name) && isDeleted(name));
  }

  /** Without its catalogue, as in a copy that was cut short, every index would be collected as a deleted one. */
  async #readCatalog(): Promise<void> {
    await this.catalog.list();
    if (this.catalog.revision > 0 || (await this.objects.list(INDEXES)).length === 0) return;
    // Another process may have just made the first index.
    await this.catalog.list();
    if (this.catalog.revision === 0) throw corrupt(CATALOG, 'it is missing, though the store holds indexes');
  }
}

/** Picks by name and never empties: the data directory may be a folder that a person also keeps things in. */
async function removeFrom(directory: string, isOurs: (name: string) => boolean): Promise<void> {
  for (const name of (await readdir(directory)).filter(isOurs)) {
    await rm(join(directory, name), { recursive: true, force: true });
  }
}
