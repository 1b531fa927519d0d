import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { ApiError, indexNotFound, problemOf } from '@skerry/api';
import type { SearchPool } from '@skerry/engine';
import { poolForServer } from '@skerry/engine/internal';
import { JobQueue } from '@skerry/queue';
import { LocalReaders, LOGGER, type Logger, Metrics, Readiness, SETTINGS, type Settings } from '@skerry/service';
import { type IndexEntry, isStoreError, Store } from '@skerry/store';
import { measureReplicas } from './replica-metrics.js';
import { type PointInTime, Replica } from './replica.js';
import { SegmentCache } from './segment-cache.js';
import { SegmentVerifier } from './segment-verifier.js';

/** Keeps a replica of every index in step with the store. Notices make that quick, and polling makes it sure. */
@Injectable()
export class Replicas implements OnApplicationBootstrap, OnModuleDestroy {
  readonly pool: SearchPool;
  /** By uid, so that an index made again under the same name shares nothing with the old one. */
  private readonly replicas = new Map<string, Replica>();
  /** What was last said about each thing that keeps failing, so that it is said once. */
  private readonly warnings = new Map<string, string>();
  private readonly verifier?: SegmentVerifier;
  private readonly onSwap;
  private readonly tasks = new Set<Promise<void>>();
  /** The uids of the indexes that were there at the start and are not yet open. Undefined until they are listed. */
  private awaited?: Set<string>;
  private isPolling = false;
  private isStopped = false;
  private timer?: NodeJS.Timeout;
  private unsubscribe?: () => void;

  constructor(
    @Inject(Store) private readonly store: Store,
    @Inject(JobQueue) private readonly queue: JobQueue,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
    @Inject(Readiness) readiness: Readiness,
    @Inject(LocalReaders) readers: LocalReaders,
    @Inject(Metrics) metrics: Metrics,
  ) {
    this.pool = poolForServer({ threads: settings.searchThreads, cacheBytes: settings.cacheBytes });
    this.verifier = store.objects.pathOf ? undefined : new SegmentVerifier();
    this.onSwap = measureReplicas(metrics, () => this.replicas.values());
    readiness.require('the searcher to open its indexes', () => this.hasCaughtUp);
    readers.add(async (name) => (await this.named(name)).refresh());
  }

  /** Stays true from then on: a replica that falls behind, or loses the store, still has answers to give. */
  get hasCaughtUp(): boolean {
    return this.awaited?.size === 0;
  }

  onApplicationBootstrap(): void {
    this.unsubscribe = this.queue.subscribe(({ index, generation }) => this.start(this.heed(index, generation)));
    this.timer = setInterval(() => this.start(this.poll()), this.settings.pollMs);
    this.start(this.poll());
  }

  async onModuleDestroy(): Promise<void> {
    this.isStopped = true;
    this.unsubscribe?.();
    clearInterval(this.timer);
    await Promise.all(this.tasks);
    await Promise.all([...this.replicas.values()].map((replica) => replica.close()));
    await Promise.all([this.pool.close(), this.verifier?.close()]);
  }

  /** Asks the store only about a name that it does not know, so that searches go on while the store is down. */
  async named(name: string): Promise<Replica> {
    const entry = this.store.catalog.cached(name) ?? (await this.store.catalog.find(name));
    if (!entry) throw indexNotFound(name);
    return this.replicaOf(entry);
  }

  async withUid(uid: string): Promise<Replica> {
    return this.replicaOf(this.store.catalog.cachedByUid(uid) ?? (await this.store.catalog.entry(uid)));
  }

  /** What the store says of the index now, or else what it last said. */
  freshEntry({ index }: Replica): Promise<IndexEntry> {
    return this.store.catalog.entry(index.uid).catch((error: unknown) => {
      if (!isStoreError(error, 'unavailable')) throw error;
      return index.entry;
    });
  }

  /** Turns the name of a snapshot into its generation. */
  async pointInTime(replica: Replica, point: PointInTime & { readonly snapshot?: string }): Promise<PointInTime> {
    if (point.snapshot === undefined) return point;
    if (point.generation !== undefined)
      throw new ApiError('invalid-request', 'Give "snapshot" or "generation", not both.');
    const held = (await this.freshEntry(replica)).snapshots.find(({ name }) => name === point.snapshot);
    if (held) return { minSequence: point.minSequence, generation: held.generation };
    throw new ApiError('snapshot-not-found', `The index has no snapshot named ${JSON.stringify(point.snapshot)}.`);
  }

  /** In the order of their names. While the store is down, those that are open. */
  async all(): Promise<Replica[]> {
    try {
      return (await this.store.catalog.list()).map((entry) => this.replicaOf(entry));
    } catch (error) {
      if (!isStoreError(error, 'unavailable')) throw error;
      return [...this.replicas.values()].filter(({ manifest }) => manifest).sort((a, b) => (a.name < b.name ? -1 : 1));
    }
  }

  private replicaOf(entry: IndexEntry): Replica {
    let replica = this.replicas.get(entry.uid);
    if (!replica) {
      const { pool, verifier, log, onSwap } = this;
      const { shards, keepGenerationsMs } = this.settings;
      const index = this.store.index(entry);
      const cache = new SegmentCache(index.files, { verifier, log, keepMs: keepGenerationsMs });
      replica = new Replica(entry.name, { index, cache, pool, shards, keepGenerationsMs, onSwap });
      this.replicas.set(entry.uid, replica);
    }
    return replica;
  }

  /** `task` never rejects. */
  private start(task: Promise<void>): void {
    this.tasks.add(task);
    void task.then(() => this.tasks.delete(task));
  }

  /** Generation 0 says that the index has been deleted. */
  private async heed(uid: string, generation: number): Promise<void> {
    // If the store cannot tell what the index is, a poll will find it.
    const replica = this.replicas.get(uid) ?? (await this.withUid(uid).catch(() => undefined));
    if (replica) await this.follow(replica, generation > 0 ? replica.advanceTo(generation) : replica.refresh());
  }

  /** Does not wait for the replicas, so that one long download holds up no other index. */
  private async poll(): Promise<void> {
    if (this.isPolling) return;
    this.isPolling = true;
    try {
      for (const entry of await this.store.catalog.list()) this.replicaOf(entry);
      if (this.isStopped) return;
      this.awaited ??= new Set(this.replicas.keys());
      for (const replica of this.replicas.values()) {
        const caughtUp = replica.refresh().then(() => replica.clean());
        this.start(this.follow(replica, caughtUp));
      }
      await this.store.evictDeletedIndexes();
      this.warnings.delete('catalog');
    } catch (error) {
      this.warn('catalog', 'Cannot list the indexes.', error);
    } finally {
      this.isPolling = false;
    }
  }

  /** Never rejects. After a failure the replica keeps answering from what it has, and the next poll tries again. */
  private async follow(replica: Replica, update: Promise<void>): Promise<void> {
    const { uid } = replica.index;
    try {
      await update;
      this.warnings.delete(uid);
    } catch (error) {
      const { code } = problemOf(error);
      if (code === 'index-not-found') await this.forget(replica);
      else this.warn(uid, `Cannot open the newest generation of the index "${replica.name}".`, error);
      // An outage will pass, but one damaged index must not keep the others out of service.
      if (code === 'unavailable') return;
    }
    this.awaited?.delete(uid);
  }

  private async forget(replica: Replica): Promise<void> {
    const { uid } = replica.index;
    this.replicas.delete(uid);
    await replica.close().catch((error) => this.warn(uid, `Cannot close the index "${replica.name}".`, error));
  }

  private warn(subject: string, message: string, error: unknown): void {
    if (this.isStopped || this.warnings.get(subject) === String(error)) return;
    this.warnings.set(subject, String(error));
    this.log.warn({ err: error }, message);
  }
}
