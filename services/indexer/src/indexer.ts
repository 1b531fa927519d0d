import { setMaxListeners } from 'node:events';
import type { Job, JobQueue, JobWorker } from '@skerry/queue';
import type { Logger, Settings } from '@skerry/service';
import {
  GarbageCollector,
  isApplied,
  isStoreError,
  sleep,
  type Manifest,
  type Store,
  type StoredIndex,
} from '@skerry/store';
import { BatchBuilder } from './batches/batch-builder.js';
import type { TextExtractor } from './batches/read-files.js';
import { Committer } from './commit/committer.js';
import { Turns } from './commit/turns.js';
import type { IndexerMetrics } from './indexer-metrics.js';
import { Merger } from './merge/merger.js';
import { Sweeper } from './sweeper.js';
import type { SegmentWork } from './threads/segment-work.js';

export interface IndexerParts {
  readonly store: Store;
  readonly queue: JobQueue;
  readonly work: SegmentWork;
  readonly extractor: TextExtractor;
  readonly log: Pick<Logger, 'warn'>;
  readonly keepGenerationsMs: number;
  readonly metrics?: IndexerMetrics;
}

/** They share one thread, but most of a small job's time is spent waiting for the store or for a slow file. */
const SMALL_BUILDS_AT_ONCE = 16;
/** Beyond the threads, so that they have work while other jobs read, extract and commit. */
const EXTRA_BUILDS_AT_ONCE = 2;
const TURN_POLL_MS = 250;
const LONGEST_WAIT_FOR_TURN_MS = 20_000;

/** Applies the log, merges and collects garbage. Any number may run, and any may stop at any moment. */
export class Indexer {
  readonly #builder: BatchBuilder;
  readonly #collector: GarbageCollector;
  readonly #sweeper: Sweeper;
  readonly #crews = new WeakMap<StoredIndex, { committer: Committer; merger: Merger }>();
  readonly #stopping = new AbortController();
  #workers: JobWorker[] = [];
  #chores: Promise<void>[] = [];
  #unsubscribe: (() => void) | undefined;

  constructor(private readonly parts: IndexerParts) {
    this.#builder = new BatchBuilder(parts.store, parts.work, parts.extractor);
    this.#collector = new GarbageCollector(parts.store, parts.keepGenerationsMs);
    this.#sweeper = new Sweeper({
      ...parts,
      mergesDue: (index, manifest) => this.#crewOf(index).merger.jobsFor(manifest),
      warn: (error, message) => this.#warn(error, message),
    });
    setMaxListeners(Infinity, this.#stopping.signal);
  }

  start({ indexThreads, sweepMs, collectMs }: Pick<Settings, 'indexThreads' | 'sweepMs' | 'collectMs'>): void {
    const { store, queue, metrics } = this.parts;
    const run = (job: Job): Promise<void> => metrics?.timeJob(job, () => this.run(job)) ?? this.run(job);
    this.#unsubscribe = queue.subscribe((notice) => {
      const entry = store.catalog.cachedByUid(notice.index);
      if (entry) this.#crewOf(store.index(entry)).committer.turns.hear(notice);
    });
    this.#workers = [
      queue.work('build', indexThreads + EXTRA_BUILDS_AT_ONCE, run),
      queue.work('build-small', SMALL_BUILDS_AT_ONCE, run),
      queue.work('merge', 1, run),
      queue.work('merge-small', 1, run),
    ];
    this.#chores = [
      this.#repeat(sweepMs, 'The log could not be checked for waiting writes.', () => this.sweep()),
      this.#repeat(collectMs, 'Old files could not be removed from the store.', () => this.collectGarbage()),
    ];
  }

  /** Takes no more jobs, and waits for those that are running. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#unsubscribe?.();
    await Promise.all([...this.#workers.map((worker) => worker.stop()), ...this.#chores]);
  }

  /** Changes nothing if the job has been done before, or if its index is gone. */
  async run(job: Job): Promise<void> {
    const index = this.parts.store.index({ uid: job.index });
    try {
      await (job.type === 'build' ? this.#runLargeBuild(index, job) : this.#runOnSoundFiles(index, job));
    } catch (error) {
      if (await this.#isDeleted(index)) return;
      const subject = 'sequence' in job ? `Batch ${job.sequence}` : 'A merge';
      const name = JSON.stringify(this.parts.store.catalog.cachedByUid(index.uid)?.name ?? index.uid);
      this.#warn(error, `${subject} of the index ${name} failed, and will be tried again.`);
      throw error;
    }
  }

  sweep(): Promise<void> {
    return this.#sweeper.sweepAll();
  }

  collectGarbage(): Promise<void> {
    return this.#collector.collect();
  }

  /** Merges give way to an import, so those that it held back are queued when it pauses. */
  async #runLargeBuild(index: StoredIndex, job: Job): Promise<void> {
    const { merger } = this.#crewOf(index);
    try {
      await merger.giveWayTo(() => this.#runOnSoundFiles(index, job));
    } finally {
      if (!merger.isGivingWay) await this.#queueMerges(index, index.manifests.current);
    }
  }

  /** A damaged local copy is fetched again, and what was collected while the job was stalled is not taken for damage. */
  async #runOnSoundFiles(index: StoredIndex, job: Job): Promise<void> {
    const { generation } = index.manifests.current;
    const run = (): Promise<void> =>
      'sequence' in job ? this.#apply(index, job.sequence) : this.#crewOf(index).merger.run(job, this.#stopping.signal);
    try {
      await index.files.mending(run, (damage) => this.#warn(damage, 'Fetching a cached segment again.'));
    } catch (error) {
      if (!isStoreError(error, 'corrupt-object')) throw error;
      await index.manifests.latest();
      if (generation >= index.entry.boundaries.manifests) throw error;
      await this.#runOnSoundFiles(index, job);
    }
  }

  async #apply(index: StoredIndex, sequence: number): Promise<void> {
    if (isApplied(index.manifests.current, sequence)) return;
    const batch = await index.log.read(sequence);
    if (batch) {
      if (batch.entries[0]?.kind === 'matches' && !(await this.#awaitTurnOf(index, sequence))) return;
      await this.#crewOf(index).committer.commitBatch(await this.#builder.build(index, batch));
      this.parts.metrics?.applied(batch, this.parts.store.clock.now());
    } else if (!isApplied(await index.manifests.latest(), sequence)) {
      throw index.log.missing(sequence);
    }
  }

  /** A delete by query has to see every earlier write. If that takes long it gives up its worker, for a sweep to queue. */
  async #awaitTurnOf(index: StoredIndex, sequence: number): Promise<boolean> {
    const { signal } = this.#stopping;
    for (let waited = 0; (await index.manifests.latest()).watermark < sequence - 1; waited += TURN_POLL_MS) {
      if (waited >= LONGEST_WAIT_FOR_TURN_MS || signal.aborted) return false;
      await sleep(this.parts.store.clock, TURN_POLL_MS, signal);
    }
    return true;
  }

  #crewOf(index: StoredIndex): { committer: Committer; merger: Merger } {
    let crew = this.#crews.get(index);
    if (!crew) {
      const { store, queue, work, metrics } = this.parts;
      const turns = new Turns(index.uid, queue, store.clock, this.#stopping.signal);
      const committer = new Committer(index, work, turns, (manifest) => void this.#announce(index, manifest));
      const merger = new Merger(store, index, work, committer, (bytes) => metrics?.merged(bytes));
      this.#crews.set(index, (crew = { committer, merger }));
    }
    return crew;
  }

  /** The next commit does not wait for this, and none depends on it: searchers also poll, and sweeps queue merges. */
  async #announce(index: StoredIndex, manifest: Manifest): Promise<void> {
    const { queue, metrics } = this.parts;
    metrics?.committed();
    const notice = { index: index.uid, generation: manifest.generation };
    await Promise.all([queue.publish(notice), this.#queueMerges(index, manifest)]);
    if (this.#workers.length > 0) await this.#sweeper.watchGap(index, manifest, this.#stopping.signal);
  }

  async #queueMerges(index: StoredIndex, manifest: Manifest): Promise<void> {
    try {
      const merges = this.#crewOf(index).merger.jobsFor(manifest);
      await Promise.all(merges.map((job) => this.parts.queue.add(job)));
    } catch (error) {
      this.#warn(error, 'A merge could not be queued. A sweep will queue it.');
    }
  }

  /** A deleted index's objects vanish under its jobs, which then fail in all sorts of ways. */
  #isDeleted(index: StoredIndex): Promise<boolean> {
    return this.parts.store.catalog.entry(index.uid).then(
      () => false,
      (error: unknown) => isStoreError(error, 'index-not-found'),
    );
  }

  async #repeat(everyMs: number, complaint: string, chore: () => Promise<void>): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      await chore().catch((error: unknown) => this.#warn(error, complaint));
      await sleep(this.parts.store.clock, everyMs, signal);
    }
  }

  #warn(err: unknown, message: string): void {
    // Stopping cuts work short on purpose.
    if (!this.#stopping.signal.aborted) this.parts.log.warn({ err }, message);
  }
}
