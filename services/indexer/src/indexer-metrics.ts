import { JOB_TYPES, type Job } from '@skerry/queue';
import type { Metrics } from '@skerry/service';
import { operationsIn, type Batch } from '@skerry/store';

const OUTCOMES = ['done', 'failed'] as const;

/** What an indexer tells Prometheus. Every series starts at zero, so that its first rise shows as a rate. */
export class IndexerMetrics {
  readonly #jobs;
  readonly #jobSeconds;
  readonly #operations;
  readonly #commits;
  readonly #commitSeconds;
  readonly #merges;
  readonly #mergedBytes;

  constructor(metrics: Metrics) {
    this.#jobs = metrics.counter('jobs_total', 'Attempts at jobs.', ['type', 'outcome']);
    this.#jobSeconds = metrics.histogram('job_duration_seconds', 'Time that an attempt at a job took.', ['type']);
    this.#operations = metrics.counter('indexed_operations_total', 'Documents, files and deletes applied.');
    this.#commits = metrics.counter('commits_total', 'Generations that this indexer made.');
    this.#commitSeconds = metrics.histogram(
      'write_to_committed_seconds',
      "Time from a batch's first write reaching ingest to the batch's commit.",
    );
    this.#merges = metrics.counter('merges_total', 'Merges run to their end.');
    this.#mergedBytes = metrics.counter('merged_bytes_total', 'Size of the segments that merges wrote.');
    for (const type of JOB_TYPES) {
      this.#jobSeconds.zero({ type });
      for (const outcome of OUTCOMES) this.#jobs.inc({ type, outcome }, 0);
    }
  }

  async timeJob({ type }: Job, run: () => Promise<void>): Promise<void> {
    const end = this.#jobSeconds.startTimer({ type });
    let outcome: (typeof OUTCOMES)[number] = 'failed';
    try {
      await run();
      outcome = 'done';
    } finally {
      end();
      this.#jobs.inc({ type, outcome });
    }
  }

  applied({ entries, writtenAt }: Batch, now: number): void {
    this.#operations.inc(entries.reduce((sum, entry) => sum + operationsIn(entry), 0));
    // The two times are from two machines' clocks.
    this.#commitSeconds.observe(Math.max(0, now - writtenAt) / 1000);
  }

  committed(): void {
    this.#commits.inc();
  }

  merged(bytes: number): void {
    this.#merges.inc();
    this.#mergedBytes.inc(bytes);
  }
}
