import { setTimeout } from 'node:timers/promises';
import { Schema } from '@skerry/engine';
import { InProcessQueue } from '@skerry/queue';
import { Store, type ManifestContents } from '@skerry/store';
import { ManualClock, MemoryStore, temporaryDirectory } from '@skerry/store/testing';
import { expect, test } from 'vitest';
import { LogWriter } from './log-writer.js';

const entry = { kind: 'deletes', ids: ['x'] } as const;
const isPending = (promise: Promise<unknown>) => Promise.race([promise.then(() => false), setTimeout(20, true)]);

async function setUp(clock = new ManualClock()) {
  const objects = new MemoryStore();
  const open = () => Store.open(objects, { directory: temporaryDirectory(), clock });
  const store = await open();
  const index = await store.catalog.define('books', () => new Schema());
  const queue = new InProcessQueue();
  const warnings: unknown[] = [];
  const writer = new LogWriter(store, queue, { warn: (details: unknown) => void warnings.push(details) });
  const { manifests } = (await open()).index(index);
  const commitElsewhere = (change: Partial<ManifestContents>) =>
    manifests.commit(manifests.current, { ...manifests.current, ...change });
  return { store, index, queue, writer, warnings, commitElsewhere };
}

test('a write is acknowledged even if the queue is down', async () => {
  const { index, queue, writer, warnings } = await setUp();
  const err = new Error('no connection');
  queue.add = () => Promise.reject(err);
  expect(await Promise.all([writer.append(index, entry), writer.append(index, entry)])).toEqual([1, 1]);
  expect(warnings).toEqual([{ err }]);
});

test('a notice ends the wait for a batch, and only the watermark ends the wait for all before it', async () => {
  const neverPolls = Object.assign(new ManualClock(), { after: () => () => {} });
  const { index, queue, writer, commitElsewhere } = await setUp(neverPolls);
  const [applied, committed] = [writer.applied(index, 2), writer.committed(index, 2)];
  await commitElsewhere({ applied: [2] });
  await queue.publish({ index: index.uid, generation: 1 });
  expect((await applied).generation).toBe(1);
  expect(await isPending(committed)).toBe(true);
  await commitElsewhere({ watermark: 2, applied: [] });
  await queue.publish({ index: index.uid, generation: 2 });
  expect((await committed).generation).toBe(2);
});

test('a wait survives a lost notice, and ends with its signal or its index', async () => {
  const { store, index, writer, commitElsewhere } = await setUp();
  const committed = writer.committed(index, 1);
  await commitElsewhere({ watermark: 1 });
  expect((await committed).watermark).toBe(1);

  await expect(writer.committed(index, 2, AbortSignal.timeout(5))).rejects.toMatchObject({ name: 'TimeoutError' });
  const orphaned = writer.committed(index, 2);
  await store.catalog.delete('books');
  await expect(orphaned).rejects.toMatchObject({ code: 'index-not-found' });
});
