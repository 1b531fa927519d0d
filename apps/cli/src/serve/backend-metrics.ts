import type { JobQueue } from '@skerry/queue';
import type { Metrics } from '@skerry/service';
import { type ObservedStore, STORE_OPERATIONS } from '@skerry/store';

export function measureStore(objects: ObservedStore, metrics: Metrics): void {
  const requests = metrics.counter('store_requests_total', 'Calls to the object store.', ['operation']);
  const failures = metrics.counter('store_failures_total', 'Calls that failed after their retries.', ['operation']);
  const durations = metrics.histogram('store_request_duration_seconds', 'Time that a call took.', ['operation']);
  for (const operation of STORE_OPERATIONS) {
    requests.inc({ operation }, 0);
    failures.inc({ operation }, 0);
    durations.zero({ operation });
  }
  objects.onCall = ({ operation, seconds, failed }) => {
    requests.inc({ operation });
    durations.observe({ operation }, seconds);
    if (failed) failures.inc({ operation });
  };
}

export function measureQueue(queue: JobQueue, metrics: Metrics): void {
  // A scrape must succeed while Redis is down.
  const readDepth = () => queue.depth().catch(() => undefined);
  metrics.gauge('queue_up', 'Whether the queue answers.', [], async (gauge) => gauge.set((await readDepth()) ? 1 : 0));
  metrics.gauge('queue_jobs', "Jobs in the whole cluster's queue.", ['state'], async (gauge) => {
    const depth = await readDepth();
    gauge.reset();
    if (depth) for (const state of ['waiting', 'active', 'failed'] as const) gauge.set({ state }, depth[state]);
  });
}
