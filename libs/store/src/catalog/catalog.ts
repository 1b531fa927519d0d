import { EngineError, type Schema } from '@skerry/engine';
import type { Clock } from '../clock.js';
import { StoreError } from '../errors.js';
import type { ObjectStore } from '../objects/object-store.js';
import type { Boundaries, IndexEntry } from './index-entry.js';
import { Revisions } from './revisions.js';
import { putTombstone } from './tombstones.js';

const MAX_SHARDS = 256;

/**
 * Which indexes exist, with their schemas, snapshots and boundaries. They share one object so that a single request
 * tells a writer both that its number was not collected and that its index was not deleted.
 */
export class Catalog {
  readonly #revisions: Revisions;

  constructor(
    private readonly objects: ObjectStore,
    private readonly clock: Clock,
  ) {
    this.#revisions = new Revisions(objects, clock);
  }

  /** The newest revision that this process has seen. */
  get revision(): number {
    return this.#revisions.current.number;
  }

  async list(): Promise<IndexEntry[]> {
    return (await this.#revisions.latest()).indexes.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  }

  async find(name: string): Promise<IndexEntry | undefined> {
    await this.#revisions.latest();
    return this.cached(name);
  }

  /** As last seen, with no request. */
  cached(name: string): IndexEntry | undefined {
    return this.#revisions.current.indexes.find((entry) => entry.name === name);
  }

  /** As last seen, with no request. */
  cachedByUid(uid: string): IndexEntry | undefined {
    return this.#revisions.current.indexes.find((entry) => entry.uid === uid);
  }

  /** The entry as of this call, or else as of `revision` at least. Fails if the index has been deleted. */
  async entry(uid: string, revision = Infinity): Promise<IndexEntry> {
    if (this.revision < revision) await this.#revisions.latest();
    return this.cachedByUid(uid) ?? indexDeleted();
  }

  /** Creates an index or changes its schema. After a lost race `change` runs again, on the winner's schema. */
  async define(
    name: string,
    change: (current: Schema | undefined) => Schema,
    { shards }: { shards?: number } = {},
  ): Promise<IndexEntry> {
    if (shards !== undefined && !(Number.isInteger(shards) && shards >= 1 && shards <= MAX_SHARDS)) {
      throw new EngineError(
        'invalid-schema',
        `"shards" must be a whole number from 1 to ${MAX_SHARDS}, not ${shards}.`,
      );
    }
    const named = (entry: IndexEntry): boolean => entry.name === name;
    const revision = await this.#revisions.update((indexes) => {
      const entry = indexes.find(named);
      const schema = change(entry?.schema);
      if (!entry) {
        const boundaries = { log: 0, manifests: 0, blobs: 0 };
        return [...indexes, { name, uid: this.clock.token(), shards: shards ?? 1, schema, boundaries, snapshots: [] }];
      }
      if (shards !== undefined && shards !== entry.shards) {
        const subject = `The index ${JSON.stringify(name)} was made with "shards": ${entry.shards}`;
        throw new EngineError('invalid-schema', `${subject}, which cannot become ${shards}.`);
      }
      if (JSON.stringify(schema) === JSON.stringify(entry.schema)) return undefined;
      return indexes.with(indexes.indexOf(entry), { ...entry, schema });
    });
    return revision.indexes.find(named)!;
  }

  /** Garbage collection removes the index's objects later. False if there was no such index. */
  async delete(name: string): Promise<boolean> {
    // By uid, so that a second attempt cannot remove an index that someone has made again meanwhile.
    const uid = (await this.find(name))?.uid;
    if (uid === undefined) return false;
    // First, so that a crash leaves no index that is neither in the catalogue nor known to be deleted.
    await putTombstone(this.objects, this.clock, uid);
    await this.#revisions.update((indexes) => {
      const rest = indexes.filter((entry) => entry.uid !== uid);
      return rest.length < indexes.length ? rest : undefined;
    });
    return true;
  }

  /** Keeps a committed generation from garbage collection under a name that is free, or with `undefined` frees it. */
  setSnapshot(uid: string, name: string, generation: number | undefined): Promise<IndexEntry> {
    return this.#change(uid, (entry) => {
      const others = entry.snapshots.filter((snapshot) => snapshot.name !== name);
      const isHeld = others.length < entry.snapshots.length;
      if (generation === undefined) return isHeld ? { ...entry, snapshots: others } : entry;
      if (isHeld) return entry;
      if (generation < entry.boundaries.manifests) generationGone(generation);
      return { ...entry, snapshots: [...others, { name, generation }] };
    });
  }

  raiseBoundaries(uid: string, { log, manifests, blobs }: Boundaries): Promise<IndexEntry> {
    return this.#change(uid, (entry) => {
      const old = entry.boundaries;
      if (log <= old.log && manifests <= old.manifests && blobs <= old.blobs) return entry;
      const boundaries = {
        log: Math.max(log, old.log),
        manifests: Math.max(manifests, old.manifests),
        blobs: Math.max(blobs, old.blobs),
      };
      return { ...entry, boundaries };
    });
  }

  deleteSupersededRevisions(): Promise<void> {
    return this.#revisions.deleteSuperseded();
  }

  async #change(uid: string, change: (entry: IndexEntry) => IndexEntry): Promise<IndexEntry> {
    const hasUid = (entry: IndexEntry): boolean => entry.uid === uid;
    const revision = await this.#revisions.update((indexes) => {
      const entry = indexes.find(hasUid) ?? indexDeleted();
      const changed = change(entry);
      return changed === entry ? undefined : indexes.with(indexes.indexOf(entry), changed);
    });
    return revision.indexes.find(hasUid)!;
  }
}

export function indexDeleted(): never {
  throw new StoreError('index-not-found', 'The index has been deleted.');
}

export function generationGone(generation: number): never {
  throw new StoreError('generation-gone', `Generation ${generation} of the index is no longer kept, or never was.`);
}
