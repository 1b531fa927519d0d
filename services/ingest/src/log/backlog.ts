import { ApiError } from '@skerry/api';
import type { JobQueue } from '@skerry/queue';
import type { Metrics, Settings } from '@skerry/service';
import { sleep, type Clock } from '@skerry/store';

/** Streams pause far below the bound, so that an import by itself never causes others' writes to be refused. */
const STREAM_SHARE = 1 / 16;
const READING_MS = 50;

/** Holds writers back while the indexers are behind. It goes by the queue, which all ingests share. */
export class Backlog {
  readonly #refusals;
  readonly #stopping = new AbortController();
  #waiting = 0;
  #readAt = -Infinity;
  #reading: Promise<void> | undefined;

  constructor(
    private readonly queue: JobQueue,
    private readonly clock: Clock,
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
  async room(): Promise<void> {
    const { maxBacklog, waitTimeoutMs } = this.limits;
    const { signal } = this.#stopping;
    const deadline = this.clock.now() + waitTimeoutMs;
    while (await this.#reaches(Math.ceil(maxBacklog * STREAM_SHARE))) {
      if (signal.aborted) throw new ApiError('unavailable', 'The server is stopping.');
      if (this.clock.now() >= deadline) {
        this.#refuse(`The indexers made no room within ${waitTimeoutMs} ms (--wait-timeout-ms).`);
      }
      await sleep(this.clock, READING_MS);
    }
  }

  onModuleDestroy(): void {
    this.#stopping.abort();
  }

  /** Waits for the queue only to confirm bad news, so a slow Redis does not slow writes. */
  async #reaches(jobs: number): Promise<boolean> {
    if (Math.abs(this.clock.now() - this.#readAt) >= READING_MS) this.#reading ??= this.#read();
    if (this.#waiting >= jobs) await this.#reading;
    return this.#waiting >= jobs;
  }

  async #read(): Promise<void> {
    // Writes are safe without the queue, so its absence is no reason to refuse them.
    const { waiting } = await this.queue.depth().catch(() => ({ waiting: 0 }));
    this.#waiting = waiting;
    this.#readAt = this.clock.now();
    this.#reading = undefined;
  }

  #refuse(why: string): never {
    this.#refusals.inc();
    throw new ApiError('overloaded', `${why} Try again later.`);
  }
}
