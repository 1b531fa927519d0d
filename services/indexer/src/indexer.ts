import { buildJob, type Job, type JobQueue, type JobWorker } from '@skerry/queue';
import type { Logger } from '@skerry/service';
import {
  GarbageCollector,
  isApplied,
  isStoreError,
  sleep,
  StoreError,
  type Manifest,
  type Store,
  type StoredIndex,
} from '@skerry/store';
import { BatchBuilder } from './batches/batch-builder.js';
import type { TextExtractor } from './batches/read-files.js';
import { Committer } from './commit/committer.js';
import { Merger } from './merge/merger.js';
import type { SegmentWork } from './threads/segment-work.js';

export interface IndexerParts {
  readonly store: Store;
  readonly queue: JobQueue;
  readonly work: SegmentWork;
  readonly extractor: TextExtractor;
  readonly log: Pick<Logger, 'warn'>;
  readonly keepGenerationsMs: number;
}

const SWEEP_MS = 30_000;
const COLLECT_MS = 60_000;
/** They share one thread, but most of a small job's time is spent waiting for the store or for a slow file. */
const SMALL_BUILDS_AT_ONCE = 16;
/** Beyond the threads, so that they have work while other jobs read, extract and commit. */
const EXTRA_BUILDS_AT_ONCE = 2;

/** Applies the log, merges and collects garbage. Any number may run, and any may stop at any moment. */
export class Indexer {
  readonly #builder: BatchBuilder;
  readonly #collector: GarbageCollector;
  readonly #crews = new WeakMap<StoredIndex, { committer: Committer; merger: Merger }>();
  readonly #stopping = new AbortController();
  #workers: JobWorker[] = [];
  #chores: Promise<void>[] = [];

  constructor(private readonly parts: IndexerParts) {
    this.#builder = new BatchBuilder(parts.store, parts.work, parts.extractor);
    this.#collector = new GarbageCollector(parts.store, parts.keepGenerationsMs);
  }

  start(buildThreads: number): void {
    const { queue } = this.parts;
    const run = (job: Job): Promise<void> => this.run(job);
    this.#workers = [
      queue.work('build', buildThreads + EXTRA_BUILDS_AT_ONCE, run),
      queue.work('build-small', SMALL_BUILDS_AT_ONCE, run),
      queue.work('merge', 1, run),
      queue.work('merge-small', 1, run),
    ];
    this.#chores = [
      this.#repeat(SWEEP_MS, 'The log could not be checked for waiting writes.', () => this.sweep()),
      this.#repeat(COLLECT_MS, 'Old files could not be removed from the store.', () => this.collectGarbage()),
    ];
  }

  /** Takes no more jobs, and waits for those that are running. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([...this.#workers.map((worker) => worker.stop()), ...this.#chores]);
  }

  /** Changes nothing if the job has been done before, or if its index is gone. */
  async run(job: Job): Promise<void> {
    const index = this.parts.store.index({ uid: job.index });
    try {
      if ('sequence' in job) await this.#apply(index, job.sequence);
      else await this.#crewOf(index).merger.run(job, this.#stopping.signal);
    } catch (error) {
      if (await this.#isDeleted(index)) return;
      const subject = 'sequence' in job ? `Batch ${job.sequence}` : 'A merge';
      const name = JSON.stringify(this.parts.store.catalog.cachedByUid(index.uid)?.name ?? index.uid);
      this.#warn(error, `${subject} of the index ${name} failed, and will be tried again.`);
      throw error;
    }
  }

  /** Queues all that the store shows to be undone, so that a lost job costs only time. */
  async sweep(): Promise<void> {
    const { store, queue } = this.parts;
    for (const entry of await store.catalog.list()) {
      const index = store.index(entry);
      try {
        const manifest = await index.manifests.latest();
        for (const batch of await index.log.unapplied(manifest)) await queue.add(buildJob(index.uid, batch));
        await this.#queueMerges(index, manifest);
      } catch (error) {
        if (isStoreError(error, 'index-not-found')) continue;
        this.#warn(error, `The index ${JSON.stringify(entry.name)} could not be checked for waiting writes.`);
      }
    }
  }

  collectGarbage(): Promise<void> {
    return this.#collector.collect();
  }

  async #apply(index: StoredIndex, sequence: number): Promise<void> {
    if (isApplied(index.manifests.current, sequence)) return;
    const batch = await index.log.read(sequence);
    if (batch) return this.#crewOf(index).committer.commitBatch(await this.#builder.build(index, batch));
    if (!isApplied(await index.manifests.latest(), sequence)) {
      throw new StoreError('corrupt-object', `Batch ${sequence} is missing from the log.`);
    }
  }

  #crewOf(index: StoredIndex): { committer: Committer; merger: Merger } {
    let crew = this.#crews.get(index);
    if (!crew) {
      const { store, work } = this.parts;
      const committer = new Committer(index, work, (manifest) => this.#announce(index, manifest));
      this.#crews.set(index, (crew = { committer, merger: new Merger(store, index, work, committer) }));
    }
    return crew;
  }

  /** The commit stands whatever happens here: searchers also poll, and the sweep also queues merges. */
  async #announce(index: StoredIndex, manifest: Manifest): Promise<void> {
    try {
      await this.parts.queue.publish({ index: index.uid, generation: manifest.generation });
      await this.#queueMerges(index, manifest);
    } catch (error) {
      this.#warn(error, 'A commit could not be announced. Searchers will find it when they next poll.');
    }
  }

  async #queueMerges(index: StoredIndex, manifest: Manifest): Promise<void> {
    for (const job of this.#crewOf(index).merger.jobsFor(manifest)) await this.parts.queue.add(job);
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
