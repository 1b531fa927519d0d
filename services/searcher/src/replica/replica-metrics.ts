import type { Metrics } from '@skerry/service';
import { liveDocuments, type Manifest } from '@skerry/store';
import type { Replica } from './replica.js';

/** Two machines' clocks may differ by more than the time that is measured. */
const secondsSince = (time: number) => Math.max(0, Date.now() - time) / 1000;

/** Gives the function to call when a replica has swapped in a generation. */
export function measureReplicas(
  metrics: Metrics,
  replicas: () => Iterable<Replica>,
): (manifest: Manifest, previous: Manifest | undefined) => void {
  const gauge = (name: string, help: string, valueOf: (replica: Replica) => number | undefined) =>
    metrics.gauge(name, help, ['index'], (series) => {
      series.reset();
      for (const replica of replicas()) {
        const value = valueOf(replica);
        if (value !== undefined) series.set({ index: replica.name }, value);
      }
    });
  gauge('searchable_documents', 'Live documents in all shards.', ({ manifest }) => manifest && liveDocuments(manifest));
  gauge('replica_generation', 'The commit that searches see.', ({ manifest }) => manifest?.generation);
  gauge('replica_lag_seconds', 'How long a known commit has waited to be served.', ({ lagMs }) => lagMs / 1000);
  gauge('replica_sync_age_seconds', 'Time since the store last answered.', ({ syncedAt }) => secondsSince(syncedAt));

  const delays = metrics.histogram('write_to_searchable_seconds', "From a commit's oldest write to its being served.");
  return ({ writtenAt }, previous) => {
    // Neither a merge nor the first generation that is opened brings a new write.
    if (previous && writtenAt !== undefined && writtenAt !== previous.writtenAt)
      delays.observe(secondsSince(writtenAt));
  };
}
