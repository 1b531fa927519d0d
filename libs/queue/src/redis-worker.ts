import { setImmediate } from 'node:timers/promises';
import { Worker, type WorkerOptions } from 'bullmq';
import type { JobWorker } from './job-queue.js';
import type { Job, JobType } from './jobs.js';
import { fromWire, type OnWire } from './wire-format.js';

/**
 * A killed indexer's job holds back its index's watermark until another takes it over, so the lock is short: BullMQ's
 * default is 30 s. The price is small, since a job that is taken from a live indexer only runs twice.
 */
const LOCK_MS = 6000;
const STALL_CHECK_MS = 2000;
const RECONNECT_MS = 1000;

/** A BullMQ worker that can also be stopped while Redis is down. */
export class RedisWorker implements JobWorker {
  readonly #worker: Worker<OnWire<Job>>;
  readonly #running = new Set<Promise<void>>();

  constructor(type: JobType, handler: (job: Job) => Promise<void>, options: WorkerOptions) {
    const run = async ({ data }: { data: OnWire<Job> }): Promise<void> => {
      const running = handler(fromWire<Job>('job', data)).finally(() => this.#running.delete(running));
      this.#running.add(running);
      return running;
    };
    const timing = { lockDuration: LOCK_MS, stalledInterval: STALL_CHECK_MS, runRetryDelay: RECONNECT_MS };
    this.#worker = new Worker(type, run, { ...timing, ...options });
    // These tell of an outage, which is reported elsewhere, or of a job that Redis has lost, which the sweep finds.
    this.#worker.on('error', () => undefined);
  }

  /** BullMQ's own graceful close waits for Redis, for ever if need be. */
  async stop(): Promise<void> {
    await this.#worker.pause(true);
    do {
      await Promise.allSettled(this.#running);
      // BullMQ sends the outcomes in this turn, on a connection that outlives the worker.
      await setImmediate();
    } while (this.#running.size > 0);
    await this.#worker.close(true);
  }
}
