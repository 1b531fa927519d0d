import { setTimeout } from 'node:timers/promises';
import { InProcessQueue } from '@skerry/queue';
import { Metrics } from '@skerry/service';
import { systemClock } from '@skerry/store';
import { expect, test, vi } from 'vitest';
import { Backlog } from './backlog.js';

const isPending = (promise: Promise<unknown>) => Promise.race([promise.then(() => false), setTimeout(120, true)]);

/** With 32 jobs allowed, streams pause at 2. */
async function withWaiting(jobs: number, waitTimeoutMs = 60_000) {
  const queue = new InProcessQueue();
  for (let sequence = 1; sequence <= jobs; sequence++) await queue.add({ type: 'build', index: 'a', sequence });
  const backlog = new Backlog(queue, systemClock, { maxBacklog: 32, waitTimeoutMs }, new Metrics());
  // The first call starts a reading of the queue, and does not wait for it.
  await backlog.admit();
  await setTimeout(1);
  return { queue, backlog };
}

test('a stream pauses long before requests are refused, and goes on when there is room', async () => {
  const { queue, backlog } = await withWaiting(31);
  await backlog.admit();
  const room = backlog.room();
  expect(await isPending(room)).toBe(true);
  queue.work('build', 1, async () => {});
  await room;
});

test('requests are refused at the bound, but not while the queue cannot be asked', async () => {
  const { queue, backlog } = await withWaiting(32);
  await expect(backlog.admit()).rejects.toThrow('32 jobs are waiting for an indexer, and --max-backlog allows 32.');
  queue.depth = () => Promise.reject(new Error('no connection'));
  await vi.waitFor(() => backlog.admit(), { timeout: 30_000 });
});

test('a paused stream ends with its time, or with the server', async () => {
  await expect((await withWaiting(2, 1)).backlog.room()).rejects.toMatchObject({ code: 'overloaded' });
  const { backlog } = await withWaiting(2);
  const room = backlog.room();
  backlog.onModuleDestroy();
  await expect(room).rejects.toMatchObject({ code: 'unavailable' });
});
