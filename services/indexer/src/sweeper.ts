import { buildJob, type Job, type JobQueue } from '@skerry/queue';
import { isStoreError, sleep, type Manifest, type Store, type StoredIndex } from '@skerry/store';

export interface SweeperParts {
  readonly store: Store;
  readonly queue: JobQueue;
  readonly mergesDue: (index: StoredIndex, manifest: Manifest) => Job[];
  readonly warn: (error: unknown, message: string) => void;
}

/** Small jobs overtake each other all the time, but by far less than this. */
const GAP_MS = 1000;

/** Queues all that the store shows to be undone, so that a lost job costs only time. */
export class Sweeper {
  /** The watermark above which each index was last seen to have a gap. */
  readonly #gaps = new WeakMap<StoredIndex, number>();

  constructor(private readonly parts: SweeperParts) {}

  async sweepAll(): Promise<void> {
    const { store } = this.parts;
    for (const entry of await store.catalog.list()) await this.#sweep(store.index(entry));
  }

  /**
   * A batch that later ones have overtaken may have lost its job, to an ingest that died before queueing it or to an
   * emptied Redis. It holds back every `?wait=true`, so its index is swept early if the gap stays. Never rejects.
   */
  async watchGap(index: StoredIndex, { watermark, applied }: Manifest, stopping: AbortSignal): Promise<void> {
    if (applied.length === 0 || this.#gaps.get(index) === watermark) return;
    this.#gaps.set(index, watermark);
    await sleep(this.parts.store.clock, GAP_MS, stopping);
    if (!stopping.aborted && index.manifests.current.watermark === watermark) await this.#sweep(index);
  }

  async #sweep(index: StoredIndex): Promise<void> {
    const { store, queue, mergesDue, warn } = this.parts;
    try {
      const manifest = await index.manifests.latest();
      for (const batch of await index.log.unapplied(manifest)) await queue.add(buildJob(index.uid, batch));
      for (const job of mergesDue(index, manifest)) await queue.add(job);
    } catch (error) {
      if (isStoreError(error, 'index-not-found')) return;
      const name = JSON.stringify(store.catalog.cachedByUid(index.uid)?.name ?? index.uid);
      warn(error, `The index ${name} could not be checked for waiting writes.`);
    }
  }
}
