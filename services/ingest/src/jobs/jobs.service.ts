import { Inject, Injectable } from '@nestjs/common';
import type { JobsStatus, RetryResponse } from '@skerry/api';
import { JobQueue } from '@skerry/queue';
import { Store } from '@skerry/store';

/** Shows the queue, and gives failed jobs another round of attempts. */
@Injectable()
export class JobsService {
  constructor(
    @Inject(Store) private readonly store: Store,
    @Inject(JobQueue) private readonly queue: JobQueue,
  ) {}

  async list(): Promise<JobsStatus> {
    const { catalog } = this.store;
    // Jobs often fail because the store is down, which is just when they must be shown.
    const named = catalog.list().catch(() => undefined);
    const [{ waiting, active }, jobs] = await Promise.all([this.queue.depth(), this.queue.failed(), named]);
    const failed = jobs.map(({ job, error }) => ({ ...job, index: catalog.cachedByUid(job.index)?.name, error }));
    return { waiting, active, failed };
  }

  async retry(): Promise<RetryResponse> {
    const failed = await this.queue.failed();
    for (const { job } of failed) await this.queue.add(job);
    return { retried: failed.length };
  }
}
