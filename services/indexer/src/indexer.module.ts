import { Inject, Module, type BeforeApplicationShutdown, type OnApplicationBootstrap } from '@nestjs/common';
import { Extractor } from '@skerry/extract';
import { JobQueue } from '@skerry/queue';
import { LOGGER, Metrics, SETTINGS, type Logger, type Settings } from '@skerry/service';
import { FILES_INDEX, liveDocuments, sleep, Store } from '@skerry/store';
import { IndexerMetrics } from './indexer-metrics.js';
import { Indexer } from './indexer.js';
import { SegmentThreads } from './threads/segment-threads.js';

/** A job that is cut short is only done again, so a long merge or a slow file need not hold up a stop. */
const DRAIN_MS = 2000;
/** Loading the language model takes most of the second in which a saved file is to become searchable. */
const KEEP_LANGUAGES_MS = Number.MAX_SAFE_INTEGER;

@Module({})
export class IndexerModule implements OnApplicationBootstrap, BeforeApplicationShutdown {
  #running: { indexer: Indexer; work: SegmentThreads; extractor: Extractor } | undefined;

  constructor(
    @Inject(Store) private readonly store: Store,
    @Inject(JobQueue) private readonly queue: JobQueue,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
    @Inject(Metrics) private readonly metrics: Metrics,
  ) {}

  onApplicationBootstrap(): void {
    const { store, queue, log } = this;
    const { indexThreads, maxFileBytes, extractTimeoutMs, keepGenerationsMs } = this.settings;
    const work = new SegmentThreads(indexThreads);
    const extractor = new Extractor({
      maxFileBytes,
      timeoutMs: extractTimeoutMs,
      languageIdleMs: KEEP_LANGUAGES_MS,
      processes: indexThreads,
    });
    const metrics = new IndexerMetrics(this.metrics);
    const indexer = new Indexer({ store, queue, work, extractor, log, keepGenerationsMs, metrics });
    this.#running = { indexer, work, extractor };
    indexer.start(this.settings);
    // Only a head start: whatever fails here fails a job too, and is reported there.
    this.#prepareForFiles(extractor).catch(() => undefined);
  }

  async beforeApplicationShutdown(): Promise<void> {
    if (!this.#running) return;
    const { indexer, work, extractor } = this.#running;
    const drained = new AbortController();
    const stopped = indexer.stop().finally(() => drained.abort());
    await sleep(this.store.clock, DRAIN_MS, drained.signal);
    await Promise.all([work.close(), extractor.close(), stopped]);
  }

  /** A store with no files is spared the model's memory. */
  async #prepareForFiles(extractor: Extractor): Promise<void> {
    const files = this.store.catalog.cached(FILES_INDEX);
    if (files && liveDocuments(await this.store.index(files).manifests.latest()) > 0) await extractor.loadLanguages();
  }
}
