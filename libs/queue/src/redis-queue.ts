import { createHash } from 'node:crypto';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import {
  DEFAULT_RETRY,
  FAILED_JOBS_KEPT,
  JobQueue,
  type FailedJob,
  type JobWorker,
  type QueueDepth,
  type RetryPolicy,
} from './job-queue.js';
import { JOB_TYPES, jobId, type CommitNotice, type Job, type JobType } from './jobs.js';
import { RedisLink, type RedisEvents } from './redis-link.js';
import { RedisWorker } from './redis-worker.js';
import { fromWire, type OnWire, toWire, withoutFormat } from './wire-format.js';

export interface RedisQueueOptions {
  readonly url: string;
  /** For `rediss://`: the certificates to trust, in PEM. Default: Node's own. */
  readonly authorities?: string[];
  /** The store's URL. Clusters with different stores can share a Redis without taking each other's jobs. */
  readonly cluster: string;
  readonly events: RedisEvents;
  readonly retry?: RetryPolicy;
}

/** BullMQ records every step of every job in a stream, which nothing here reads. */
const EVENTS_KEPT = 100;
const FAILED_JOBS_KEPT_SECONDS = 7 * 24 * 3600;

export function keyPrefixOf(cluster: string): string {
  return `skerry:${createHash('sha256').update(cluster).digest('hex').slice(0, 12)}`;
}

/** The queue of a cluster: one BullMQ queue for each type of job, and a channel for commit notices. */
export class RedisQueue extends JobQueue {
  readonly #link: RedisLink;
  readonly #prefix: string;
  readonly #channel: string;
  readonly #retry: RetryPolicy;
  readonly #queues = new Map<JobType, Queue<OnWire<Job>>>();
  readonly #workers: RedisWorker[] = [];
  readonly #listeners = new Set<(notice: CommitNotice) => void>();
  readonly #events: RedisEvents;
  #workerConnection: Redis | undefined;
  #hasRefusedNotice = false;

  private constructor({ url, authorities, cluster, events, retry = DEFAULT_RETRY }: RedisQueueOptions) {
    super();
    this.#link = new RedisLink(url, events, authorities);
    this.#prefix = keyPrefixOf(cluster);
    this.#channel = `${this.#prefix}:commits`;
    this.#retry = retry;
    this.#events = events;
  }

  /** Resolves once notices are heard, or once Redis is known to be down: a process starts without it. */
  static async open(options: RedisQueueOptions): Promise<RedisQueue> {
    const queue = new RedisQueue(options);
    await queue.#listen();
    return queue;
  }

  add(job: Job): Promise<void> {
    const id = jobId(job);
    return this.#link.call(async () => {
      const queue = this.#queueOf(job.type);
      const [, failedAt] = await Promise.all([
        queue.add(job.type, toWire(job), { jobId: id }),
        this.#link.commands.zscore(queue.toKey('failed'), id),
      ]);
      // BullMQ drops a job whose id it retains, so a failed twin would stand in the way for as long as it is kept.
      if (failedAt === null) return;
      await queue.remove(id);
      await queue.add(job.type, toWire(job), { jobId: id });
    });
  }

  work(type: JobType, concurrency: number, handler: (job: Job) => Promise<void>): JobWorker {
    const connection = (this.#workerConnection ??= this.#link.connect());
    // A job that keeps killing its indexer fails in the end, like one that keeps throwing.
    const options = { connection, prefix: this.#prefix, concurrency, maxStalledCount: this.#retry.attempts };
    const worker = new RedisWorker(type, handler, options);
    this.#workers.push(worker);
    return worker;
  }

  async depth(): Promise<QueueDepth> {
    const counts = await this.#askEach((queue) => queue.getJobCounts('wait', 'delayed', 'active', 'failed'));
    const total = (state: string): number => counts.reduce((sum, count) => sum + (count[state] ?? 0), 0);
    return { waiting: total('wait') + total('delayed'), active: total('active'), failed: total('failed') };
  }

  async failed(): Promise<FailedJob[]> {
    const jobs = (await this.#askEach((queue) => queue.getFailed())).flat();
    // A job that is removed while the list is read leaves a hole in it.
    return jobs
      .filter((job) => job?.data.type !== undefined)
      .sort((a, b) => (a.finishedOn ?? 0) - (b.finishedOn ?? 0))
      .map(({ data, failedReason = '' }) => ({ job: withoutFormat<Job>(data), error: failedReason }));
  }

  async publish(notice: CommitNotice): Promise<void> {
    const text = JSON.stringify(toWire(notice));
    // A notice is only a hint, so its loss is no failure of the publisher's.
    await this.#link.call(() => this.#link.commands.publish(this.#channel, text)).catch(() => 0);
  }

  subscribe(listener: (notice: CommitNotice) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.#listeners.clear();
    await Promise.all(this.#workers.map((worker) => worker.stop()));
    // Redis answers in order, so this lets the last jobs and outcomes arrive.
    await this.#link
      .call(() => Promise.all([this.#link.commands.ping(), this.#workerConnection?.ping()]))
      .catch(() => undefined);
    await Promise.all([...this.#queues.values()].map((queue) => queue.close()));
    this.#link.close();
  }

  /** ioredis keeps the subscription until it can be made, and makes it again after each reconnection. */
  async #listen(): Promise<void> {
    const subscriber = this.#link.connect().on('message', (_channel: string, text: string) => this.#hear(text));
    const failed = new Promise((resolve) => subscriber.once('close', resolve));
    await this.#link.call(() => Promise.race([subscriber.subscribe(this.#channel), failed])).catch(() => undefined);
  }

  /** A notice that cannot be read costs only the wait for the next poll. */
  #hear(text: string): void {
    let notice: CommitNotice;
    try {
      notice = fromWire<CommitNotice>('notice', JSON.parse(text) as OnWire<CommitNotice>);
    } catch (error) {
      if (!this.#hasRefusedNotice) this.#events.refused(error as Error);
      this.#hasRefusedNotice = true;
      return;
    }
    for (const listener of this.#listeners) listener(notice);
  }

  #askEach<T>(ask: (queue: Queue<OnWire<Job>>) => Promise<T>): Promise<T[]> {
    return this.#link.call(() => Promise.all(JOB_TYPES.map((type) => ask(this.#queueOf(type)))));
  }

  #queueOf(type: JobType): Queue<OnWire<Job>> {
    let queue = this.#queues.get(type);
    if (!queue) {
      queue = new Queue<OnWire<Job>>(type, {
        connection: this.#link.commands,
        prefix: this.#prefix,
        streams: { events: { maxLen: EVENTS_KEPT } },
        defaultJobOptions: {
          attempts: this.#retry.attempts,
          backoff: { type: 'exponential', delay: this.#retry.backoffMs },
          removeOnComplete: true,
          removeOnFail: { count: FAILED_JOBS_KEPT, age: FAILED_JOBS_KEPT_SECONDS },
          stackTraceLimit: 1,
        },
      });
      // The link reports its own failures.
      queue.on('error', () => undefined);
      this.#queues.set(type, queue);
    }
    return queue;
  }
}
