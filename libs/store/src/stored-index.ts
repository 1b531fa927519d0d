import { indexDeleted, type Catalog } from './catalog/catalog.js';
import type { IndexEntry } from './catalog/index-entry.js';
import type { Clock } from './clock.js';
import { isStoreError } from './errors.js';
import { Blobs } from './files/blobs.js';
import { type Problem, READ_ALONE } from './files/file-event.js';
import { Log } from './log/log.js';
import type { Manifest } from './manifests/manifest.js';
import { Manifests } from './manifests/manifests.js';
import type { ObjectStore } from './objects/object-store.js';
import { type Note, readLedger } from './segments/ledger.js';
import { SegmentFiles } from './segments/segment-files.js';

export interface Failure extends Problem {
  readonly id: string;
}

interface FailureFilter {
  readonly id?: string;
  /** Only the ids that follow this one. */
  readonly after?: string;
  readonly limit?: number;
}

/** Everything that the store holds for one index. */
export class StoredIndex {
  readonly log: Log;
  readonly manifests: Manifests;
  readonly files: SegmentFiles;
  readonly blobs: Blobs;

  constructor(
    objects: ObjectStore,
    private readonly catalog: Catalog,
    readonly uid: string,
    cacheDirectory: string,
    clock: Clock,
    batchMs: number,
  ) {
    this.log = new Log(objects, catalog, uid, clock, batchMs);
    this.manifests = new Manifests(objects, catalog, uid, clock);
    this.blobs = new Blobs(objects, catalog, uid, clock);
    const uploadClock = { now: () => this.manifests.now(), token: () => clock.token() };
    this.files = new SegmentFiles(objects, uid, cacheDirectory, uploadClock);
  }

  /** As last seen. Its schema covers every manifest that this process has read. */
  get entry(): IndexEntry {
    return this.catalog.cachedByUid(this.uid) ?? indexDeleted();
  }

  /**
   * Runs work that reads a generation's files. A damaged local copy is fetched again, and a file that has been
   * collected with its generation is `generation-gone` and not damage.
   */
  async reading<T>({ generation }: Manifest, work: () => Promise<T>, onMend?: (damage: unknown) => void): Promise<T> {
    try {
      return await this.files.mending(work, onMend);
    } catch (error) {
      if (isStoreError(error, 'corrupt-object')) await this.manifests.at(generation);
      throw error;
    }
  }

  /** In the order of their ids. */
  async failures(manifest: Manifest, { id, after = '', limit }: FailureFilter = {}): Promise<Failure[]> {
    const failures = await this.#fromNotes(
      manifest,
      (note) => (note.failure && note.id > after ? { id: note.id, ...note.failure } : undefined),
      id === undefined ? undefined : [id],
    );
    return failures.sort((a, b) => (a.id < b.id ? -1 : 1)).slice(0, limit);
  }

  /** Those of the files that an indexer has set aside as slow. */
  slowFiles(manifest: Manifest, ids: readonly string[]): Promise<string[]> {
    return this.#fromNotes(manifest, ({ id, stamp }) => (stamp === READ_ALONE ? id : undefined), ids);
  }

  /** How many logged operations a recent manifest lacks. */
  async pending(manifest: Manifest): Promise<number> {
    return (await this.log.unapplied(manifest)).reduce((sum, batch) => sum + batch.operations, 0);
  }

  /** The stamp of each file as it will be when the whole log is applied. */
  async fileStamps(): Promise<Map<string, string>> {
    const manifest = await this.manifests.latest();
    const stamps = new Map(
      await this.#fromNotes(manifest, ({ id, stamp }) => (stamp === undefined ? undefined : ([id, stamp] as const))),
    );
    for (let sequence = manifest.watermark + 1; ; sequence++) {
      const batch = await this.log.read(sequence);
      if (!batch) return stamps;
      for (const entry of batch.entries) {
        if (entry.kind === 'files') for (const { id, stamp } of entry.files) stamps.set(id, stamp);
        if (entry.kind === 'deletes') for (const id of entry.ids) stamps.delete(id);
      }
    }
  }

  #fromNotes<T>(
    manifest: Manifest,
    pick: (note: Note & { id: string }) => T | undefined,
    ids?: readonly string[],
  ): Promise<T[]> {
    return this.reading(manifest, async () => {
      const picked: T[] = [];
      const visit = (note: Note & { id: string }): void => {
        const value = pick(note);
        if (value !== undefined) picked.push(value);
      };
      await readLedger(this.files, manifest, visit, ids);
      return picked;
    });
  }
}
