import { hasTombstone, orphaned, storedUids } from './catalog/tombstones.js';
import { isStoreError } from './errors.js';
import { INDEXES, PROBES, uploadTime } from './layout.js';
import { blobsIn } from './log/batch.js';
import { filesOf, type Manifest } from './manifests/manifest.js';
import { UPLOAD_WINDOW_MS } from './manifests/manifests.js';
import { deleteFolder } from './objects/object-store.js';
import type { Store } from './store.js';
import type { StoredIndex } from './stored-index.js';

/** An index with no garbage and no commits can gain garbage only from a crash, so it is seldom looked at. */
const REST_MS = 60 * 60_000;

/**
 * Deletes what nothing needs. Any number of processes may run it at once. It first makes it impossible to come to need
 * an object, by raising a boundary that writers check, and only then deletes: a stall or a wrong clock costs a retry.
 */
export class GarbageCollector {
  readonly #resting = new WeakMap<StoredIndex, { generation: number; until: number }>();
  #abortUploadsAt = 0;

  /** @param keepGenerationsMs How long a generation can still be searched after the next one is committed. */
  constructor(
    private readonly store: Store,
    private readonly keepGenerationsMs: number,
  ) {}

  /** Visits every index, then fails with the first error, if there was one. */
  async collect(): Promise<void> {
    const { objects, catalog, clock } = this.store;
    const uids = await storedUids(objects);
    const entries = await catalog.list();
    const errors: unknown[] = [];
    for (const uid of uids) {
      const entry = entries.find((entry) => entry.uid === uid);
      try {
        if (entry) await this.#collectIndex(this.store.index(entry));
        else if (await hasTombstone(objects, uid)) await deleteFolder(objects, `${INDEXES}${uid}/`);
        else errors.push(orphaned(uid));
      } catch (error) {
        // Both mean that another process has done more than this one was about to.
        if (!isStoreError(error, 'index-not-found') && !isStoreError(error, 'generation-gone')) errors.push(error);
      }
    }
    await catalog.deleteSupersededRevisions();
    const probes = (await objects.list(PROBES)).filter((name) => uploadTime(name) < clock.now() - REST_MS);
    await objects.delete(probes.map((name) => PROBES + name));
    await this.store.evictDeletedIndexes();
    await this.#abortAbandonedUploads();
    if (errors.length > 0) throw errors[0];
  }

  /** An upload that began so long ago could not be committed even if it were to end. */
  async #abortAbandonedUploads(): Promise<void> {
    const now = this.store.clock.now();
    if (now < this.#abortUploadsAt) return;
    this.#abortUploadsAt = now + REST_MS;
    await this.store.objects.abortUploads?.(INDEXES, (name) => uploadTime(name) < now - REST_MS);
  }

  async #collectIndex(index: StoredIndex): Promise<void> {
    const now = this.store.clock.now();
    const latest = await index.manifests.latest();
    const rest = this.#resting.get(index);
    if (rest?.generation === latest.generation && now < rest.until) return;

    const oldest = await oldestToKeep(index, latest, now - this.keepGenerationsMs);
    const blobs = await index.blobs.list();
    const oldBlobs = blobs.filter((name) => uploadTime(name) < now - UPLOAD_WINDOW_MS);
    const { snapshots } = await this.store.catalog.raiseBoundaries(index.uid, {
      log: oldest.watermark + 1,
      manifests: oldest.generation,
      blobs: oldBlobs.length > 0 ? now - UPLOAD_WINDOW_MS : 0,
    });
    const held = snapshots.map(({ generation }) => generation);
    const heldManifests = await Promise.all(held.map((generation) => index.manifests.at(generation)));

    await index.log.deleteBelow(oldest.watermark + 1);
    await index.manifests.deleteBelow(oldest.generation, held);
    if (oldBlobs.length > 0) await deleteUnneededBlobs(index, latest, oldBlobs);
    const leftovers = await deleteUnneededFiles(index, oldest, [...heldManifests, latest]);

    // Every commit moves `uploadsSince`. An index that no one writes to needs one for that alone.
    const waiting = leftovers.map(uploadTime).filter((time) => time >= latest.uploadsSince);
    if (waiting.length > 0 && waiting.every((time) => time < now - UPLOAD_WINDOW_MS)) {
      await index.manifests.commit(latest, latest);
    }
    if (oldest.generation === latest.generation && leftovers.length === 0 && blobs.length === 0) {
      this.#resting.set(index, { generation: latest.generation, until: now + REST_MS });
    }
  }
}

/** The generation that was the newest at `time`, or the oldest still kept. */
async function oldestToKeep(index: StoredIndex, latest: Manifest, time: number): Promise<Manifest> {
  if (latest.committedAt <= time) return latest;
  let oldest = await index.manifests.at(index.entry.boundaries.manifests);
  for (let tooNew = latest.generation; tooNew - oldest.generation > 1;) {
    const middle = await index.manifests.at(Math.floor((oldest.generation + tooNew) / 2));
    if (middle.committedAt <= time) oldest = middle;
    else tooNew = middle.generation;
  }
  return oldest;
}

/** The boundary is up, so a batch that is logged after this listing and names one of these blobs is not acknowledged. */
async function deleteUnneededBlobs(index: StoredIndex, latest: Manifest, blobs: readonly string[]): Promise<void> {
  const unneeded = new Set(blobs);
  for (let sequence = await index.log.highest(latest.watermark); sequence > latest.watermark; sequence--) {
    for (const blob of blobsIn((await index.log.read(sequence))?.entries ?? [])) unneeded.delete(blob);
  }
  await index.blobs.delete([...unneeded]);
}

/**
 * A generation after the oldest kept one holds only that one's files and files uploaded since its `uploadsSince`, so the
 * generations between need not be read. Gives the files that must be looked at again.
 */
async function deleteUnneededFiles(index: StoredIndex, oldest: Manifest, others: Manifest[]): Promise<string[]> {
  const needed = new Set([oldest, ...others].flatMap(filesOf));
  const isGarbage = (name: string): boolean => !needed.has(name) && uploadTime(name) < oldest.uploadsSince;
  const unnamed = (await index.files.list()).filter((name) => !needed.has(name));
  await index.files.delete(unnamed.filter(isGarbage));
  await index.files.evict((name) => !isGarbage(name));
  return unnamed.filter((name) => !isGarbage(name));
}
