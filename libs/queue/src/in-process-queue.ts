import {
  DEFAULT_RETRY,
  FAILED_JOBS_KEPT,
  JobQueue,
  type FailedJob,
  type JobWorker,
  type QueueDepth,
  type RetryPolicy,
} from './job-queue.js';
import { jobId, type CommitNotice, type Job, type JobType } from './jobs.js';

interface Ticket {
  readonly job: Job;
  attempts: number;
  retryTimer?: NodeJS.Timeout;
}

interface Worker {
  readonly type: JobType;
  readonly concurrency: number;
  readonly handler: (job: Job) => Promise<void>;
  readonly running: Set<Promise<void>>;
  stopped: boolean;
}

/** The queue of `skerry serve`. What it holds at exit is found again in the log. */
export class InProcessQueue extends JobQueue {
  /** Every job that is ready, running or backing off, by id. */
  readonly #tickets = new Map<string, Ticket>();
  readonly #ready = new Map<JobType, Set<Ticket>>();
  readonly #failed = new Map<string, FailedJob>();
  readonly #workers: Worker[] = [];
  readonly #listeners = new Set<(notice: CommitNotice) => void>();

  constructor(private readonly retry: RetryPolicy = DEFAULT_RETRY) {
    super();
  }

  add(job: Job): Promise<void> {
    const id = jobId(job);
    if (!this.#tickets.has(id)) {
      const ticket = { job, attempts: 0 };
      this.#failed.delete(id);
      this.#tickets.set(id, ticket);
      this.#makeReady(ticket);
    }
    return Promise.resolve();
  }

  work(type: JobType, concurrency: number, handler: (job: Job) => Promise<void>): JobWorker {
    const worker: Worker = { type, concurrency, handler, running: new Set(), stopped: false };
    this.#workers.push(worker);
    this.#dispatch();
    return { stop: () => stop(worker) };
  }

  depth(): Promise<QueueDepth> {
    const active = this.#workers.reduce((sum, worker) => sum + worker.running.size, 0);
    return Promise.resolve({ waiting: this.#tickets.size - active, active, failed: this.#failed.size });
  }

  failed(): Promise<FailedJob[]> {
    return Promise.resolve([...this.#failed.values()]);
  }

  publish(notice: CommitNotice): Promise<void> {
    // Apart from the publisher, as over a network: a listener cannot make a commit fail.
    for (const listener of this.#listeners) queueMicrotask(() => listener(notice));
    return Promise.resolve();
  }

  subscribe(listener: (notice: CommitNotice) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async close(): Promise<void> {
    await Promise.all(this.#workers.map(stop));
    for (const { retryTimer } of this.#tickets.values()) clearTimeout(retryTimer);
    this.#listeners.clear();
  }

  #makeReady(ticket: Ticket): void {
    const { type } = ticket.job;
    this.#ready.set(type, (this.#ready.get(type) ?? new Set<Ticket>()).add(ticket));
    this.#dispatch();
  }

  #dispatch(): void {
    for (const worker of this.#workers) {
      const ready = this.#ready.get(worker.type) ?? new Set();
      for (const ticket of ready) {
        if (worker.stopped || worker.running.size >= worker.concurrency) break;
        ready.delete(ticket);
        this.#run(worker, ticket);
      }
    }
  }

  #run(worker: Worker, ticket: Ticket): void {
    const finish = (settle: () => void): void => {
      worker.running.delete(run);
      settle();
      this.#dispatch();
    };
    const run: Promise<void> = Promise.resolve(ticket.job)
      .then(worker.handler)
      .then(
        () => finish(() => this.#tickets.delete(jobId(ticket.job))),
        (error: unknown) => finish(() => this.#retryOrFail(ticket, error)),
      );
    worker.running.add(run);
  }

  #retryOrFail(ticket: Ticket, error: unknown): void {
    if (++ticket.attempts < this.retry.attempts) {
      const delay = this.retry.backoffMs * 2 ** (ticket.attempts - 1);
      ticket.retryTimer = setTimeout(() => this.#makeReady(ticket), delay);
      return;
    }
    const id = jobId(ticket.job);
    this.#tickets.delete(id);
    this.#failed.set(id, { job: ticket.job, error: error instanceof Error ? error.message : String(error) });
    const [oldest = id] = this.#failed.keys();
    if (this.#failed.size > FAILED_JOBS_KEPT) this.#failed.delete(oldest);
  }
}

async function stop(worker: Worker): Promise<void> {
  worker.stopped = true;
  await Promise.all(worker.running);
}
