interface BuildJob {
  /** The index's uid. */
  readonly index: string;
  readonly sequence: number;
}

/** Which segments to merge is chosen when the job runs, from the manifest of that moment. */
interface MergeJob {
  readonly index: string;
  readonly shard: number;
  /** For a forced merge. */
  readonly maxSegments?: number;
}

/**
 * Jobs only point into the store, so losing or repeating one is harmless.
 * Small work has its own types, and so its own workers: it never waits for large work.
 */
interface JobData {
  build: BuildJob;
  'build-small': BuildJob;
  merge: MergeJob;
  'merge-small': MergeJob;
}

export type JobType = keyof JobData;

export const JOB_TYPES: readonly JobType[] = ['build', 'build-small', 'merge', 'merge-small'];

export type Job = { [Type in JobType]: { readonly type: Type } & JobData[Type] }[JobType];

/** A hint to look at the store now. It may be lost, late or repeated. */
export interface CommitNotice {
  /** The index's uid. */
  readonly index: string;
  readonly generation: number;
  /** From an indexer that keeps losing races: asks the others to start no commit for so long. 0 ends the pause. */
  readonly pauseMs?: number;
}

export function buildJob(index: string, { sequence, small }: { sequence: number; small: boolean }): Job {
  return { type: small ? 'build-small' : 'build', index, sequence };
}

/** The same for jobs that ask for the same work. */
export function jobId(job: Job): string {
  if ('sequence' in job) return `${job.type}.${job.index}.${job.sequence}`;
  return `${job.type}.${job.index}.${job.shard}${job.maxSegments === undefined ? '' : `.${job.maxSegments}`}`;
}
