import { expect, test } from 'vitest';
import { commit, KEEP_MINUTES, twoProcesses } from '../testing/cluster.js';
import { EMPTY_MANIFEST, shardOf } from './manifest.js';

test('one of two racing commits wins, and the other can read it', async () => {
  const { a, b } = await twoProcesses();
  const commits = [a, b].map(({ index }, n) =>
    index.manifests.commit(EMPTY_MANIFEST, { ...EMPTY_MANIFEST, watermark: n + 1 }),
  );
  const winners = (await Promise.all(commits)).filter(Boolean);
  expect(winners).toHaveLength(1);
  for (const { index } of [a, b]) expect(await index.manifests.latest()).toEqual(winners[0]);
});

test('a commit that times out and still succeeds counts as won', async () => {
  const { a } = await twoProcesses();
  a.objects.once('create', '/manifests/', (_, run) => (run(), Promise.reject(new Error('timed out'))));
  expect(await commit(a.index, { watermark: 1 })).toMatchObject({ generation: 1, watermark: 1 });
});

test("a stalled writer's manifest is no win for it, and no reader sees it", async () => {
  const { a, b, clock, start } = await twoProcesses();
  const reader = await start();
  const stall = a.objects.stall('create', '/manifests/');
  const stalled = commit(a.index, { watermark: 99 });
  await stall.reached;
  for (const watermark of [1, 2, 3]) await commit(b.index, { watermark });
  clock.advanceMinutes(KEEP_MINUTES);
  await b.collect();
  stall.resume();

  expect(await stalled).toBeUndefined();
  expect(a.objects.keysWith('/manifests/0000000000000001')).toHaveLength(1);
  await expect(reader.index.manifests.at(1)).rejects.toMatchObject({ code: 'generation-gone' });
  for (const { index } of [a, reader])
    expect(await index.manifests.latest()).toMatchObject({ generation: 3, watermark: 3 });
});

test('following costs two requests when idle or for a notice, none for a known notice, and few when far behind', async () => {
  const { a, b } = await twoProcesses();
  for (let watermark = 1; watermark <= 50; watermark++) await commit(a.index, { watermark });
  const requestsFor = async (read: () => Promise<{ generation: number }>, generation = 50) => {
    b.objects.calls = [];
    expect((await read()).generation).toBe(generation);
    return b.objects.calls.length;
  };
  expect(await requestsFor(() => b.index.manifests.atLeast(7), 7)).toBe(2);
  expect(await requestsFor(() => b.index.manifests.latest())).toBe(6);
  expect(await requestsFor(() => b.index.manifests.latest())).toBe(2);
  expect(await requestsFor(() => b.index.manifests.atLeast(50))).toBe(0);
});

test.each([2, -1, 0.5, NaN])('there is no generation %d', async (generation) => {
  const { a } = await twoProcesses();
  await commit(a.index);
  await expect(a.index.manifests.at(generation)).rejects.toMatchObject({ code: 'generation-gone' });
});

test('lost manifests are damage, not an empty index', async () => {
  const { a, b, clock } = await twoProcesses();
  await commit(a.index);
  clock.advanceMinutes(KEEP_MINUTES);
  await a.collect();
  await a.objects.delete(a.objects.keysWith('/manifests/'));
  await expect(b.index.manifests.latest()).rejects.toMatchObject({ code: 'corrupt-object' });
});

test("an id's shard is its CRC-32, which stored indexes depend on", () => {
  expect(shardOf('123456789', 251)).toBe(0xcbf43926 % 251);
});
