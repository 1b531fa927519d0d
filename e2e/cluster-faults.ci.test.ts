import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Random, testSeed } from '../libs/engine/src/testing/random.js';
import { TcpProxy } from '../tools/test-servers/index.js';
import { localRedis } from '../tools/test-servers/local-programs.js';
import { Cluster, type Service } from './testing/cluster.js';
import type { Server } from './testing/server.js';
import { WriteHistory } from './testing/write-history.js';

const SEED = testSeed(1);
const WRITERS = 6;
/** The ids in play move on as writes are made, so that every moment of the run leaves some ids' last writes. */
const WRITES_PER_ID = 5;
const IDS_IN_PLAY = 4;
const WRITES_BETWEEN_FAULTS = 40;
/** Writers rest once they are so far past a fault, so that a slow machine does not also get more work. */
const MAX_WRITES_IN_A_FAULT = 150;
const WORDS = ['finch', 'beak', 'island', 'seed', 'drought'];
const TIMEOUT = 900_000;

/** Sweeps and collections race with everything else, and not once a minute. */
const SETTINGS = {
  SKERRY_SWEEP_MS: '3000',
  SKERRY_COLLECT_MS: '2000',
  SKERRY_KEEP_GENERATIONS_MS: '3000',
  SKERRY_POLL_MS: '1000',
  SKERRY_INDEX_THREADS: '1',
  SKERRY_SEARCH_THREADS: '1',
  SKERRY_MAX_LIMIT: '100000',
};

const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: TIMEOUT / 3, interval: 50 });
const everything = (searcher: Server, more = {}) => searcher.ok('POST', 'chaos/search', { limit: 100_000, ...more });

/** Two of each service, on a Redis of their own, and the faults that they can be given. */
async function startCluster(random: Random) {
  let redis = (await localRedis())!;
  const port = Number(new URL(redis.server).port);
  const cluster = new Cluster({ ...SETTINGS, SKERRY_REDIS: redis.server });
  const s3 = await TcpProxy.to(cluster.env.AWS_ENDPOINT_URL_S3);
  cluster.env.AWS_ENDPOINT_URL_S3 = s3.url;
  onTestFinished(() => cluster.stop().then(() => void (s3.close(), redis.stop())));

  const start = (service: Service, n: number) => cluster.start(service, { data: cluster.scratch.path(service + n) });
  const pair = (service: Service) => Promise.all([start(service, 0), start(service, 1)]);
  const [ingest, indexer, searcher] = await Promise.all([pair('ingest'), pair('indexer'), pair('searcher')]);
  const members = { ingest, indexer, searcher };

  const kill = async (service: Service) => {
    const n = random.integer(0, 1);
    await members[service][n].stop('SIGKILL');
    members[service][n] = await start(service, n);
  };
  const emptyRedis = async () => {
    const [answer] = await once(connect(port, '127.0.0.1').end('FLUSHALL\r\n'), 'data');
    expect(String(answer)).toBe('+OK\r\n');
  };
  const killRedis = async () => {
    await redis.stop();
    await setTimeout(1000);
    redis = (await localRedis(port))!;
  };
  const cutStore = async () => {
    s3.cut();
    await setTimeout(1500);
    s3.mend();
  };
  const faults = [
    () => kill('indexer'),
    emptyRedis,
    () => kill('ingest'),
    () => kill('searcher'),
    killRedis,
    cutStore,
    () => Promise.all([kill('ingest'), kill('indexer'), emptyRedis()]),
  ];
  return { cluster, members, faults };
}

it(`loses, doubles and brings back nothing under faults: seed ${SEED}`, { timeout: TIMEOUT }, async () => {
  const random = new Random(SEED);
  const { cluster, members, faults } = await startCluster(random);
  const fields = { text: { type: 'text' }, value: { type: 'long' } };
  await members.ingest[0].ok('PUT', 'chaos', { fields, defaultFields: ['text'], shards: 2 });

  const history = new WriteHistory();
  let allowed = 0;
  const write = async () => {
    if (history.acknowledged >= allowed) return;
    const count = history.writes.length;
    const id = `d${Math.floor(count / WRITES_PER_ID) + random.integer(1, IDS_IN_PLAY)}`;
    const ingest = random.pick(members.ingest);
    const text = random.list(1, 6, () => random.pick(WORDS)).join(' ');
    const value = random.chance(0.35) ? undefined : count;
    return history.record(id, value, async () => {
      if (value === undefined) return (await ingest.ok('DELETE', `chaos/documents/${id}`)).sequence;
      return (await ingest.ok('POST', 'chaos/documents', [{ id, value, text }])).sequence;
    });
  };
  const doubled: string[] = [];
  const lookForDoubles = async () => {
    const { hits } = await everything(random.pick(members.searcher), { return: [] }).catch(() => ({ hits: [] }));
    const seen = new Set();
    for (const { id } of hits) if (seen.size === seen.add(id).size) doubled.push(id);
  };

  let isOver = false;
  const repeat = async (step: () => Promise<void>, pauseMs: number) => {
    while (!isOver) await step().then(() => setTimeout(pauseMs));
  };
  const clients = [repeat(lookForDoubles, 500), ...Array.from({ length: WRITERS }, () => repeat(write, 50))];
  try {
    for (const fault of faults) {
      const target = history.acknowledged + WRITES_BETWEEN_FAULTS;
      allowed = target + MAX_WRITES_IN_A_FAULT;
      await eventually(() => expect(history.acknowledged).toBeGreaterThanOrEqual(target));
      await fault();
    }
  } finally {
    isOver = true;
    await Promise.all(clients);
  }

  // Every write is at or below this one, and the queue is empty only when the merges are over too.
  const { sequence } = await members.ingest[0].ok('DELETE', 'chaos/documents/none?wait=true');
  await eventually(async () => {
    expect((await members.ingest[0].call('GET', '/v1/jobs')).body).toMatchObject({ waiting: 0, active: 0 });
  });
  const searchers = [...members.searcher, await cluster.start('searcher')];
  for (const searcher of searchers) {
    const { hits } = await everything(searcher, { minSequence: sequence });
    expect(history.faultsIn(hits.map(({ document }) => document))).toEqual([]);
  }
  expect(doubled).toEqual([]);

  const { generation } = await everything(searchers[2]);
  const ranked = await Promise.all(searchers.map((each) => everything(each, { query: 'finch beak', generation })));
  expect(ranked[0].hits.length).toBeGreaterThan(0);
  for (const { hits } of ranked) expect(hits).toEqual(ranked[0].hits);
  // Without these the run would have proved little.
  expect(history.acknowledged).toBeLessThan(history.writes.length);
  const deletes = await Promise.all(members.indexer.map((each) => each.metric('store_requests_total', 'delete')));
  expect(Math.max(...deletes)).toBeGreaterThan(0);
});
