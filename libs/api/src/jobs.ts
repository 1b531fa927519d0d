/** A job that has used up its attempts. */
export interface FailedJob {
  readonly type: string;
  /** The index's name. Absent if the index has been deleted. */
  readonly index?: string;
  /** For a build: the batch. */
  readonly sequence?: number;
  /** For a merge. -1 is the ledger of failures and file stamps. */
  readonly shard?: number;
  readonly error: string;
}

/** The queue that all indexes share. */
export interface JobsStatus {
  readonly waiting: number;
  readonly active: number;
  readonly failed: readonly FailedJob[];
}

export interface RetryResponse {
  readonly retried: number;
}
