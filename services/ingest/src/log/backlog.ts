import { ApiError } from '@skerry/api';
import type { JobQueue } from '@skerry/queue';
import type { Metrics, Settings } from '@skerry/service';
import { sleep, type Store } from '@skerry/store';

/** Streams pause far below the bound, so that an import by itself never causes others' writes to be refused. */
const STREAM_SHARE = 1 / 16;
const READING_MS = 50;
/** Counting in the store takes three requests for each index. */
const STORE_READING_MS = 1000;

/** Holds writers back while the indexers are behind. It goes by the queue, or without one by the logs: all ingests share both. */
export class Backlog {
  readonly #refusals;
  readonly #stopping = new AbortController();
  #waiting = 0;
  #readAt = -Infinity;
  #goodForMs = READING_MS;
  #reading: Promise<void> | undefined;

  constructor(
    private readonly queue: JobQueue,
    private readonly store: Store,
    private readonly limits: Pick<Settings, 'maxBacklog' | 'waitTimeoutMs'>,
    metrics: Pick<Metrics, 'counter'>,
  ) {
    this.#refusals = metrics.counter('ingest_overloaded_total', 'Writes refused because of the backlog.');
  }

  /** Before a request writes anything. Fails with `overloaded` at the bound. */
  async admit(): Promise<void> {
    const { maxBacklog } = this.limits;
    if (await this.#reaches(maxBacklog)) {
      this.#refuse(`${this.#waiting} jobs are waiting for an indexer, and --max-backlog allows ${maxBacklog}.`);
    }
  }

  /** Between the batches of a stream. Fails with `overloaded` if no room comes. */
  async room(callerGone?: AbortSignal): Promise<void> {
    const { maxBacklog, waitTimeoutMs } = this.limits;
    const { signal } = this.#stopping;
    const deadline = this.store.clock.now() + waitTimeoutMs;
    while (await this.#reaches(Math.ceil(maxBacklog * STREAM_SHARE))) {
      callerGone?.throwIfAborted();
      if (signal.aborted) throw new ApiError('unavailable', 'The server is stopping.');
      if (this.store.clock.now() >= deadline) {
        this.#refuse(`The indexers made no room within ${waitTimeoutMs} ms (--wait-timeout-ms).`);
      }
      await sleep(this.store.clock, READING_MS);
    }
  }

  onModuleDestroy(): void {
    this.#stopping.abort();
  }

  /** Waits for a reading only to confirm bad news, so a slow Redis does not slow writes. */
  async #reaches(jobs: number): Promise<boolean> {
    if (Math.abs(this.store.clock.now() - this.#readAt) >= this.#goodForMs) this.#reading ??= this.#read();
    if (this.#waiting >= jobs) await this.#reading;
    return this.#waiting >= jobs;
  }

  async #read(): Promise<void> {
    try {
      this.#waiting = (await this.queue.depth()).waiting;
      this.#goodForMs = READING_MS;
    } catch {
      // If the store is down too, no write can add to the backlog.
      this.#waiting = await this.#countInLogs().catch(() => this.#waiting);
      this.#goodForMs = STORE_READING_MS;
    }
    this.#readAt = this.store.clock.now();
    this.#reading = undefined;
  }

  /** The batches that will each be a job when the queue is back. */
  async #countInLogs(): Promise<number> {
    let batches = 0;
    for (const entry of await this.store.catalog.list()) {
      const { manifests, log } = this.store.index(entry);
      const { watermark, applied } = await manifests.latest();
      batches += (await log.highest(watermark)) - watermark - applied.length;
    }
    return batches;
  }

  #refuse(why: string): never {
    this.#refusals.inc();
    throw new ApiError('overloaded', `${why} Try again later.`);
  }
}
