import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Random } from '../../libs/engine/src/testing/random.js';
import { flipBit } from '../../libs/store/src/testing/damage.js';
import { localRedis } from '../../tools/test-servers/local-programs.js';
import { type Service, SERVICES } from '../testing/server.js';
import type { OwnCluster } from './own-cluster.js';

/** Longer than a job's lock in Redis, and than a generation is kept. */
const STOP_MS = 8000;

/** All that can be done to a cluster. Each fault resolves when it is over. */
export function faultsOf(cluster: OwnCluster, random: Random) {
  const { members, proxy } = cluster;
  const kill = async (service: Service) => {
    const n = random.integer(0, 1);
    await members[service][n].stop('SIGKILL');
    await cluster.start(service, n);
  };
  const emptyRedis = async () => assert.equal(await cluster.tellRedis('FLUSHALL'), '+OK');
  return {
    'SIGKILL of an ingest': () => kill('ingest'),
    'SIGKILL of an indexer': () => kill('indexer'),
    'SIGKILL of a searcher': () => kill('searcher'),
    'SIGKILL of an ingest and an indexer, and Redis emptied': () =>
      Promise.all([kill('ingest'), kill('indexer'), emptyRedis()]),
    'SIGSTOP of one of each service': async () => {
      const stopped = SERVICES.map((service) => random.pick(members[service]).command.child);
      for (const child of stopped) child.kill('SIGSTOP');
      await setTimeout(STOP_MS);
      for (const child of stopped) child.kill('SIGCONT');
    },
    'Redis emptied': emptyRedis,
    'Redis restarted empty': async () => {
      await cluster.redis.stop();
      await setTimeout(1000);
      cluster.redis = (await localRedis(cluster.redisPort))!;
    },
    'the store cut off': async () => {
      proxy.cut();
      await setTimeout(1500);
      proxy.mend();
    },
    'the store slow': async () => {
      proxy.delayMs = 400;
      await setTimeout(4000);
      proxy.delayMs = 0;
    },
    'cached segments damaged': async () => {
      for (const service of ['indexer', 'searcher'] as const)
        damageCache(cluster.dataOf(service, random.integer(0, 1)), random);
    },
  };
}

export type FaultName = keyof ReturnType<typeof faultsOf>;

function damageCache(data: string, random: Random): void {
  const cache = join(data, 'cache');
  for (const name of readdirSync(cache, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.seg'),
  )) {
    try {
      const bytes = readFileSync(join(cache, name));
      const place = random.integer(0, bytes.length - 1);
      writeFileSync(join(cache, name), random.chance(0.5) ? flipBit(bytes, place) : bytes.subarray(0, place));
    } catch (error) {
      // Its process has just let it go.
      if (error.code !== 'ENOENT') throw error;
    }
  }
}
