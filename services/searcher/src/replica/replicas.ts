import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { indexNotFound, problemOf } from '@skerry/api';
import { SearchPool } from '@skerry/engine';
import { JobQueue } from '@skerry/queue';
import { LocalReaders, LOGGER, type Logger, Metrics, Readiness, SETTINGS, type Settings } from '@skerry/service';
import { type IndexEntry, liveDocuments, Store } from '@skerry/store';
import { Replica } from './replica.js';

/** Keeps a replica of every index in step with the store. Notices make that quick, and polling makes it sure. */
@Injectable()
export class Replicas implements OnApplicationBootstrap, OnModuleDestroy {
  /** By uid, so that an index made again under the same name shares nothing with the old one. */
  private readonly replicas = new Map<string, Replica>();
  /** What was last said about each thing that keeps failing, so that it is said once. */
  private readonly warnings = new Map<string, string>();
  private readonly pool: SearchPool;
  private hasCaughtUp = false;
  private isStopped = false;
  private polling?: Promise<void>;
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
    this.pool = new SearchPool({ threads: settings.searchThreads, cacheBytes: settings.cacheBytes });
    readiness.require('the searcher to open its indexes', () => this.hasCaughtUp);
    readers.add(async (name) => (await this.named(name)).refresh());
    metrics.gauge('searchable_documents', 'Live documents that this replica searches.', ['index'], (gauge) => {
      gauge.reset();
      for (const { name, manifest } of this.replicas.values()) {
        if (manifest) gauge.set({ index: name }, liveDocuments(manifest));
      }
    });
  }

  onApplicationBootstrap(): void {
    this.unsubscribe = this.queue.subscribe(({ index: uid }) => {
      const replica = this.replicas.get(uid);
      if (replica) void this.follow(replica);
      else this.startPoll();
    });
    this.timer = setInterval(() => this.startPoll(), this.settings.pollMs);
    this.startPoll();
  }

  async onModuleDestroy(): Promise<void> {
    this.isStopped = true;
    this.unsubscribe?.();
    clearInterval(this.timer);
    await this.polling;
    await Promise.all([...this.replicas.values()].map((replica) => replica.close()));
    await this.pool.close();
  }

  /** Asks the store only about a name that it does not know, so that searches go on while the store is down. */
  async named(name: string): Promise<Replica> {
    const entry = this.store.catalog.cached(name) ?? (await this.store.catalog.find(name));
    if (!entry) throw indexNotFound(name);
    return this.replicaOf(entry);
  }

  async all(): Promise<Replica[]> {
    return (await this.store.catalog.list()).map((entry) => this.replicaOf(entry));
  }

  private replicaOf(entry: IndexEntry): Replica {
    let replica = this.replicas.get(entry.uid);
    if (!replica) {
      replica = new Replica(entry.name, this.store.index(entry), this.pool);
      this.replicas.set(entry.uid, replica);
    }
    return replica;
  }

  private startPoll(): void {
    this.polling ??= this.poll().finally(() => (this.polling = undefined));
  }

  private async poll(): Promise<void> {
    try {
      await this.all();
      this.warnings.delete('catalog');
    } catch (error) {
      return this.warn('catalog', 'Cannot list the indexes.', error);
    }
    await Promise.all([...this.replicas.values()].map((replica) => this.follow(replica)));
    // One damaged index must not keep the others out of service.
    this.hasCaughtUp = true;
  }

  /** Never rejects. After a failure the replica keeps answering from what it has, and the next poll tries again. */
  private async follow(replica: Replica): Promise<void> {
    const { uid } = replica.index;
    try {
      await replica.refresh();
      this.warnings.delete(uid);
    } catch (error) {
      if (problemOf(error).code !== 'index-not-found') {
        return this.warn(uid, `Cannot open the newest generation of the index "${replica.name}".`, error);
      }
      this.replicas.delete(uid);
      await replica.close().catch((cause) => this.warn(uid, `Cannot close the index "${replica.name}".`, cause));
    }
  }

  private warn(subject: string, message: string, error: unknown): void {
    if (this.isStopped || this.warnings.get(subject) === String(error)) return;
    this.warnings.set(subject, String(error));
    this.log.warn({ err: error }, message);
  }
}
