import { join } from 'node:path';
import { InProcessQueue, type JobQueue, openRedisQueue } from '@skerry/queue';
import { type Logger, readAuthorities, type Settings } from '@skerry/service';
import { FolderStore, ObservedStore, openObjectStore, Store } from '@skerry/store';

/** In a cluster every batch costs requests in every process, so it pays to wait for writes to share one. */
const CLUSTER_BATCH_MS = 100;

export async function openStore(
  { store: url, data, redis, batchMs = redis === undefined ? 0 : CLUSTER_BATCH_MS }: Settings,
  { readOnly }: { readOnly: boolean },
): Promise<{ store: Store; objects: ObservedStore }> {
  const objects = new ObservedStore(url ? await openObjectStore(url) : new FolderStore(join(data, 'store')));
  return { objects, store: await Store.open(objects, { directory: data, readOnly, batchMs }) };
}

export async function openQueue({ redis, tlsCa }: Settings, storeUrl: string, log: Logger): Promise<JobQueue> {
  if (redis === undefined) return new InProcessQueue();
  const events = {
    lost: (err: Error) => log.warn({ err }, 'Nothing is indexed until Redis is back. Writes and searches go on.'),
    regained: () => log.info('Redis is back.'),
    refused: (err: Error) => log.warn({ err }, 'Some notices of commits are ignored. Polling finds those commits.'),
  };
  return openRedisQueue({ url: redis, authorities: readAuthorities({ tlsCa }), cluster: storeUrl, events });
}
