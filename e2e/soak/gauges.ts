import { readdirSync } from 'node:fs';
import { allSegments, openObjectStore, Store } from '@skerry/store';
import { INDEX } from '../faults/load.js';
import type { OwnCluster } from '../faults/own-cluster.js';
import { type Service, SERVICES } from '../testing/server.js';
import type { Series } from './level.js';

const MB = 2 ** 20;
/** A replaced segment stays for the ten minutes that an upload may take, and then until its generation is collected. */
const GARBAGE_SETTLES_MS = 12 * 60_000;

export type Reading = Omit<Series, 'samples'> & { readonly value: number };

/** Gives the function that reads all that must stay level. */
export async function gaugesOf(cluster: OwnCluster): Promise<() => Promise<Reading[]>> {
  Object.assign(process.env, cluster.env);
  const objects = await openObjectStore(cluster.env.SKERRY_STORE);
  const store = await Store.open(objects, { directory: cluster.scratch.path('gauges'), readOnly: true });
  const index = store.index((await store.catalog.find(INDEX))!);
  const count = async (folder: string) => (await objects.list(folder)).length;
  const inIndex = (part: string) => count(`indexes/${index.uid}/${part}/`);

  const ofProcess = async (service: Service, n: number): Promise<Reading[]> => {
    const { text } = await cluster.members[service][n].call('GET', '/metrics');
    const metric = (name: string) => Number(new RegExp(`^${name} (\\S+)`, 'm').exec(text)?.[1]);
    const files = readdirSync(cluster.dataOf(service, n), { recursive: true }).length;
    return [
      { name: 'resident MB', slack: 10, value: metric('process_resident_memory_bytes') / MB },
      { name: 'heap MB', slack: 3, value: metric('nodejs_heap_size_used_bytes') / MB },
      { name: 'file handles', slack: 12, value: metric('process_open_fds') },
      { name: 'local files', slack: 20, value: files, settlesAtMs: service === 'indexer' ? GARBAGE_SETTLES_MS : 0 },
    ].map((reading) => ({ ...reading, name: `${service} ${n + 1}: ${reading.name}` }));
  };
  return async () => [
    ...(await Promise.all(SERVICES.flatMap((service) => [ofProcess(service, 0), ofProcess(service, 1)]))).flat(),
    { name: 'Redis: keys', slack: 5, value: Number((await cluster.tellRedis('DBSIZE')).slice(1)) },
    {
      name: 'Redis: MB',
      slack: 1,
      value: Number(/used_memory:(\d+)/.exec(await cluster.tellRedis('INFO memory'))?.[1]) / MB,
    },
    { name: 'index: segments', slack: 6, value: allSegments(await index.manifests.latest()).length },
    { name: 'store: batches and manifests', slack: 100, value: (await inIndex('log')) + (await inIndex('manifests')) },
    { name: 'store: catalogue revisions', slack: 3, value: await count('catalog/') },
    { name: 'store: segment files', slack: 100, value: await inIndex('segments'), settlesAtMs: GARBAGE_SETTLES_MS },
  ];
}
