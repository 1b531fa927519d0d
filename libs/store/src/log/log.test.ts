import { expect, test } from 'vitest';
import { commit, deleting, KEEP_MINUTES, twoProcesses } from '../testing/cluster.js';
import { deletesIn } from './batch.js';

const documents = (text: string, count = 1) =>
  ({ kind: 'documents', lines: new TextEncoder().encode(text), count }) as const;

test('concurrent entries share a batch, byte for byte and in order, for two requests', async () => {
  const { a, b } = await twoProcesses();
  await a.index.log.append(deleting('first'));
  a.objects.calls = [];
  const entries = [documents('{"id": "a", "n": 1.0}\n{"id":"b"}', 2), deleting('a', '\n'), documents('{"id":"é"}')];
  const summaries = await Promise.all(entries.map((entry) => a.index.log.append(entry)));
  expect(summaries).toEqual(Array(3).fill({ sequence: 2, operations: 5, small: true }));
  expect(a.objects.calls.map(({ method }) => method)).toEqual(['create', 'list']);

  const batch = (await b.index.log.read(2))!;
  expect(batch.entries).toEqual(entries);
  expect(deletesIn(batch)).toEqual([
    { id: 'a', version: 2 * 2 ** 20 + 2 },
    { id: '\n', version: 2 * 2 ** 20 + 3 },
  ]);
});

test('a small entry never shares a batch with a large one', async () => {
  const { a } = await twoProcesses();
  const large = documents(' '.repeat(3 << 20));
  const summaries = await Promise.all(
    [large, large, large, deleting('x'), large].map((entry) => a.index.log.append(entry)),
  );
  expect(summaries.map(({ sequence, small }) => `${sequence}${small ? 's' : ''}`).join()).toBe('1,1,2,3s,4');
});

test('racing writers leave no gap and lose nothing', async () => {
  const { a, b } = await twoProcesses();
  const written = new Map<number, string>();
  await Promise.all(
    [a, b].map(async ({ index }, writer) => {
      for (let n = 0; n < 10; n++)
        written.set((await index.log.append(deleting(`${writer}.${n}`))).sequence, `${writer}.${n}`);
    }),
  );
  expect([...written.keys()].sort((x, y) => x - y)).toEqual(Array.from({ length: 20 }, (_, n) => n + 1));
  for (const [sequence, id] of written) expect((await a.index.log.read(sequence))?.entries).toEqual([deleting(id)]);
});

test('a put that times out and still succeeds is recognised, not written twice', async () => {
  const { a } = await twoProcesses();
  a.objects.once('create', '/log/', (_, run) => (run(), Promise.reject(new Error('timed out'))));
  expect((await a.index.log.append(deleting('x'))).sequence).toBe(1);
  expect(a.objects.keysWith('/log/')).toHaveLength(1);
});

test("a put that times out does not take another writer's equal batch for its own", async () => {
  const { a, b } = await twoProcesses();
  a.objects.once('create', '/log/', async () => {
    await b.index.log.append(deleting('x'));
    throw new Error('timed out');
  });
  expect((await a.index.log.append(deleting('x'))).sequence).toBe(2);
});

test('a store that keeps failing fails the append, and the log goes on with no gap', async () => {
  const { a } = await twoProcesses();
  a.objects.intercept = (call, run) => (call.method === 'create' ? Promise.reject(new Error('disk full')) : run());
  await expect(a.index.log.append(deleting('x'))).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringContaining('disk full'),
  });
  a.objects.intercept = (_, run) => run();
  expect((await a.index.log.append(deleting('y'))).sequence).toBe(1);
});

test('a writer that stalls past garbage collection is not acknowledged on a collected sequence', async () => {
  const { a, b, clock, start } = await twoProcesses();
  const stall = a.objects.stall('create', '/log/');
  const stalled = a.index.log.append(deleting('late'));
  await stall.reached;
  for (const id of ['x', 'y']) await b.index.log.append(deleting(id));
  await commit(b.index, { watermark: 2 });
  clock.advanceMinutes(KEEP_MINUTES);
  await b.collect();
  expect(b.objects.keysWith('/log/')).toEqual([]);
  stall.resume();
  expect((await stalled).sequence).toBe(3);
  expect(await b.index.log.unapplied(b.index.manifests.current)).toEqual([{ sequence: 3, operations: 1, small: true }]);

  await commit(b.index, { watermark: 3 });
  clock.advanceMinutes(KEEP_MINUTES);
  await b.collect();
  expect((await (await start()).index.log.append(deleting('after a restart'))).sequence).toBe(4);
});

test('counts the operations that a manifest lacks, for one request when there are none', async () => {
  const { a, b } = await twoProcesses();
  for (const ids of ['a', 'bc', 'defg']) await a.index.log.append(deleting(...ids));
  expect(await b.index.pending(await commit(b.index, { applied: [2] }))).toBe(5);
  const manifest = await commit(b.index, { watermark: 3, applied: [] });
  b.objects.calls = [];
  expect(await b.index.pending(manifest)).toBe(0);
  expect(b.objects.calls).toHaveLength(1);
});
