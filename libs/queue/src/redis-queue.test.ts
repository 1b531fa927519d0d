import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { TcpProxy, testServer } from '../../../tools/test-servers/index.js';
import type { Job } from './jobs.js';
import { keyPrefixOf, RedisQueue, type RedisQueueOptions } from './redis-queue.js';
import { jobQueueContract } from './testing/job-queue-contract.js';

const url = (await testServer('redis'))!;
const build = (sequence: number): Job => ({ type: 'build', index: 'a', sequence });
const eventually = (check: () => unknown) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

async function open(options: Partial<RedisQueueOptions> = {}) {
  const { cluster = randomUUID() } = options;
  const told: string[] = [];
  const tell = ({ message }: Error) => void told.push(message);
  const events = { lost: tell, refused: tell, regained: () => void told.push('back') };
  const queue = await RedisQueue.open({ url, cluster, events, ...options });
  onTestFinished(() => queue.close());
  const done: Job[] = [];
  const work = () => queue.work('build', 1, async (job) => void done.push(job));
  return { queue, cluster, told, done, work };
}

async function proxied() {
  const proxy = await TcpProxy.to(url);
  onTestFinished(() => proxy.close());
  return proxy;
}

function inspect(cluster: string) {
  const redis = new Redis(url);
  onTestFinished(() => redis.disconnect());
  return { redis, keys: () => redis.keys(`${keyPrefixOf(cluster)}:*`) };
}

describe.runIf(url)('RedisQueue', () => {
  describe('contract', () => {
    const events = { lost() {}, regained() {}, refused() {} };
    jobQueueContract((retry) => RedisQueue.open({ url, cluster: randomUUID(), events, retry }));
  });

  test('is one queue for the processes of a cluster, and another for other clusters', async () => {
    const [ingest, stranger] = [await open(), await open()];
    const indexer = await open({ cluster: ingest.cluster });
    const heard: string[] = [];
    ingest.queue.subscribe(({ index }) => heard.push(index));
    await ingest.queue.add(build(1));
    expect(await stranger.queue.depth()).toEqual({ waiting: 0, active: 0, failed: 0 });
    indexer.work();
    await stranger.queue.publish({ index: 'theirs', generation: 1 });
    await indexer.queue.publish({ index: 'ours', generation: 1 });
    await eventually(() => expect([indexer.done, heard]).toEqual([[build(1)], ['ours']]));
  });

  test('refuses a job and a notice of a newer format, and goes on', async () => {
    const { queue, cluster, told, done, work } = await open({ retry: { attempts: 1, backoffMs: 0 } });
    const { redis } = inspect(cluster);
    const prefix = keyPrefixOf(cluster);
    const heard: number[] = [];
    queue.subscribe(({ generation }) => heard.push(generation));
    await redis.publish(`${prefix}:commits`, JSON.stringify({ format: 2, index: 'a', generation: 1 }));
    await redis.publish(`${prefix}:commits`, 'not JSON');
    await queue.publish({ index: 'a', generation: 2 });
    await new Queue('build', { connection: redis, prefix }).add('build', { format: 2, ...build(1) });
    await queue.add(build(2));
    work();
    await eventually(() => expect([done, heard]).toEqual([[build(2)], [2]]));
    const refusal = (kind: string) =>
      `A ${kind} in Redis has format 2, and this skerry reads up to format 1. Upgrade skerry.`;
    expect(await queue.failed()).toEqual([{ job: build(1), error: refusal('job') }]);
    expect(told).toEqual([refusal('notice')]);
  });

  test('keeps nothing of finished jobs, and a bounded number of failed ones', async () => {
    const { queue, cluster } = await open({ retry: { attempts: 1, backoffMs: 0 } });
    for (let sequence = 1; sequence <= 1110; sequence++) await queue.add(build(sequence));
    queue.work('build', 20, async (job) => {
      if ('sequence' in job && job.sequence > 100) throw new Error('no');
    });
    await eventually(async () => expect(await queue.depth()).toEqual({ waiting: 0, active: 0, failed: 1000 }));
    const { redis, keys } = inspect(cluster);
    expect((await keys()).filter((key) => key.includes('build.a.'))).toHaveLength(1000);
    expect(await redis.xlen(`${keyPrefixOf(cluster)}:build:events`)).toBeLessThan(500);
  });

  test('goes on when Redis is emptied under a running job', async () => {
    const { queue, cluster } = await open();
    const { redis, keys } = inspect(cluster);
    const seen: Job[] = [];
    queue.work('build', 1, async (job) => {
      if (seen.length === 0) await redis.del(await keys());
      seen.push(job);
    });
    await queue.add(build(1));
    await eventually(() => expect(seen).toHaveLength(1));
    await queue.add(build(1));
    await queue.add(build(2));
    await eventually(() => expect(seen).toEqual([build(1), build(1), build(2)]));
  });

  test('starts without Redis, says so once for each outage, and works whenever Redis is there', async () => {
    const proxy = await proxied();
    proxy.cut();
    const { queue, told, done, work } = await open({ url: proxy.url });
    const heard = new Set<number>();
    queue.subscribe(({ generation }) => heard.add(generation));
    work();
    for (const round of [1, 2]) {
      await eventually(() => expect(told).toHaveLength(2 * round - 1));
      await expect(queue.add(build(0))).rejects.toMatchObject({ code: 'unavailable' });
      await queue.publish({ index: 'a', generation: 0 });
      proxy.mend();
      await eventually(() => expect(told[2 * round - 1]).toBe('back'));
      await queue.add(build(round));
      await eventually(async () => {
        await queue.publish({ index: 'a', generation: round });
        expect(heard).toContain(round);
        expect(done).toContainEqual(build(round));
      });
      proxy.cut();
    }
    expect(told[0]).toContain(`Redis at ${new URL(proxy.url).host} cannot be used`);
  });

  test('names a refused password without showing it', async () => {
    const { told } = await open({ url: Object.assign(new URL(url), { username: 'nobody', password: 'hunter2' }).href });
    await eventually(() => expect(told).toEqual([expect.stringContaining('WRONGPASS')]));
    expect(told[0]).not.toContain('hunter2');
  });

  test('gives the job of a worker that has vanished to another', async () => {
    const proxy = await proxied();
    const lost = await open({ url: proxy.url });
    let release = () => {};
    await lost.queue.add(build(1));
    await new Promise<void>((taken) =>
      lost.queue.work('build', 1, () => new Promise((resolve) => ((release = resolve), taken()))),
    );
    proxy.cut();
    const { done, work } = await open({ cluster: lost.cluster });
    work();
    await eventually(() => expect(done).toEqual([build(1)])).finally(release);
  });
});
