import { setTimeout } from 'node:timers/promises';
import { Schema } from '@skerry/engine';
import { InProcessQueue } from '@skerry/queue';
import { Metrics } from '@skerry/service';
import { Store } from '@skerry/store';
import { MemoryStore, temporaryDirectory } from '@skerry/store/testing';
import { expect, test, vi } from 'vitest';
import { Backlog } from './backlog.js';

const isPending = (promise: Promise<unknown>) => Promise.race([promise.then(() => false), setTimeout(120, true)]);

/** With 32 jobs allowed, streams pause at 2. */
async function withWaiting(jobs: number, waitTimeoutMs = 60_000) {
  const queue = new InProcessQueue();
  for (let sequence = 1; sequence <= jobs; sequence++) await queue.add({ type: 'build', index: 'a', sequence });
  const store = await Store.open(new MemoryStore(), { directory: temporaryDirectory() });
  const backlog = new Backlog(queue, store, { maxBacklog: 32, waitTimeoutMs }, new Metrics());
  // The first call starts a reading of the queue, and does not wait for it.
  await backlog.admit();
  await setTimeout(1);
  return { queue, store, backlog };
}

test('a stream pauses long before requests are refused, and goes on when there is room', async () => {
  const { queue, backlog } = await withWaiting(31);
  await backlog.admit();
  const room = backlog.room();
  expect(await isPending(room)).toBe(true);
  queue.work('build', 1, async () => {});
  await room;
});

test('a stream stops waiting for room when its sender has gone', async () => {
  const { backlog } = await withWaiting(31);
  await backlog.admit();
  await expect(backlog.room(AbortSignal.abort('gone'))).rejects.toBe('gone');
});

test('requests are refused at the bound, which the logs hold while the queue cannot be asked', async () => {
  const { queue, store, backlog } = await withWaiting(32);
  await expect(backlog.admit()).rejects.toThrow('32 jobs are waiting for an indexer, and --max-backlog allows 32.');
  queue.depth = () => Promise.reject(new Error('no connection'));
  await vi.waitFor(() => backlog.admit(), { timeout: 30_000 });

  for (const name of ['books', 'films']) {
    const { log, manifests } = store.index(await store.catalog.define(name, () => new Schema()));
    for (let batch = 0; batch < 20; batch++) await log.append({ kind: 'deletes', ids: ['x'] });
    await manifests.commit(manifests.current, { ...manifests.current, watermark: 2, applied: [5] });
  }
  await vi.waitFor(() => expect(backlog.admit()).rejects.toThrow('34 jobs are waiting'), { timeout: 30_000 });
});

test('a paused stream ends with its time, or with the server', async () => {
  await expect((await withWaiting(2, 1)).backlog.room()).rejects.toMatchObject({ code: 'overloaded' });
  const { backlog } = await withWaiting(2);
  const room = backlog.room();
  backlog.onModuleDestroy();
  await expect(room).rejects.toMatchObject({ code: 'unavailable' });
});
