import type { CommitNotice, Job, JobType } from './jobs.js';

export interface QueueDepth {
  /** Including those that wait to be tried again. */
  readonly waiting: number;
  readonly active: number;
  readonly failed: number;
}

export interface FailedJob {
  readonly job: Job;
  readonly error: string;
}

export interface RetryPolicy {
  /** How often a job runs before it counts as failed. */
  readonly attempts: number;
  /** The wait before the second attempt. Each later one is twice as long. */
  readonly backoffMs: number;
}

export const DEFAULT_RETRY: RetryPolicy = { attempts: 5, backoffMs: 200 };
export const FAILED_JOBS_KEPT = 1000;

export interface JobWorker {
  /** Takes no more jobs, and waits for those that are running. */
  stop(): Promise<void>;
}

/**
 * Delivers jobs at least once while it lives, and may lose everything. While it is out of reach, `add`, `depth` and
 * `failed` reject with the code `unavailable`. A class, so that it can be a Nest token.
 */
export abstract class JobQueue {
  /** Does nothing if the same job is waiting or running. One that has finished or failed runs again. */
  abstract add(job: Job): Promise<void>;
  /** Starts jobs of one type in the order of their adding. A handler that rejects is tried again. */
  abstract work(type: JobType, concurrency: number, handler: (job: Job) => Promise<void>): JobWorker;
  abstract depth(): Promise<QueueDepth>;
  /** The most recent jobs to have used up their attempts. */
  abstract failed(): Promise<FailedJob[]>;
  /** Never rejects. */
  abstract publish(notice: CommitNotice): Promise<void>;
  /** Gives the function that ends the subscription. */
  abstract subscribe(listener: (notice: CommitNotice) => void): () => void;
  /** Stops every worker and subscription. */
  abstract close(): Promise<void>;
}
