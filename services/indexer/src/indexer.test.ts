import { randomBytes } from 'node:crypto';
import { Schema } from '@skerry/engine';
import type { Job } from '@skerry/queue';
import { liveDocuments, shardOf } from '@skerry/store';
import { describe, expect, test, vi } from 'vitest';
import { cluster, deleting, inLine, putting, SCHEMA } from './testing/test-process.js';

function* orders<T>(items: T[]): Generator<T[]> {
  if (items.length === 0) yield [];
  for (const item of items) for (const rest of orders(items.filter((other) => other !== item))) yield [item, ...rest];
}

const numbered = (count: number) =>
  Array.from({ length: count }, (_, n) => ({ id: `d${String(n).padStart(3, '0')}`, n }));

describe('building and committing', () => {
  test('a batch becomes one segment for each shard that it touches', async () => {
    const a = await cluster({ shards: 3 }).start();
    await a.write(putting(...numbered(30)));
    await a.write(putting({ id: 'one' }));
    expect(a.index.manifests.current.segments.map(({ shard }) => shard)).toEqual([0, 1, 2, shardOf('one', 3)]);
    expect(await a.documents()).toEqual([...numbered(30), { id: 'one' }]);
  });

  test('within a batch, the later operation wins', async () => {
    const a = await cluster().start();
    const entries = [
      putting({ id: 'x', n: 1 }, { id: 'y' }, { id: 'x', n: 2 }),
      deleting('y', 'z'),
      putting({ id: 'z' }),
    ];
    expect(await Promise.all(entries.map(a.append))).toEqual([1, 1, 1]);
    await a.build(1);
    expect(await a.documents()).toEqual([{ id: 'x', n: 2 }, { id: 'z' }]);
  });

  test('jobs give the same index in every order, on either process, and twice', async () => {
    for (const order of orders([1, 2, 3, 4])) {
      const { start } = cluster({ shards: 2 });
      const processes = [await start(), await start()];
      const [a] = processes;
      await a.append(
        putting(...['kept', 'gone', 'back', 'spoilt'].map((id) => ({ id, n: 1 })), { id: 'mended', n: 'x' }),
      );
      await a.append(putting({ id: 'kept', n: 2 }, { id: 'gone', n: 'x' }, { id: 'mended', n: 2 }));
      await a.append(deleting('gone', 'back'));
      await a.append(putting({ id: 'back', n: 4 }, { id: 'spoilt', n: 'x' }));
      for (const [turn, sequence] of [...order, ...order.toReversed()].entries())
        await processes[turn % 2].build(sequence);

      const expected = [
        { id: 'back', n: 4 },
        { id: 'kept', n: 2 },
        { id: 'mended', n: 2 },
      ];
      expect(await a.documents(), `order ${order}`).toEqual(expected);
      expect(
        (await a.failures()).map(({ id }) => id),
        `order ${order}`,
      ).toEqual(['spoilt']);
      expect(a.index.manifests.current).toMatchObject({ generation: 4, watermark: 4, applied: [], deleting: [] });
    }
  });

  test('a batch is searchable before an earlier one, which holds back only the watermark', async () => {
    const a = await cluster().start();
    await a.append(putting({ id: 'slow' }));
    await a.write(putting({ id: 'quick' }));
    expect(await a.documents()).toEqual([{ id: 'quick' }]);
    expect(a.index.manifests.current).toMatchObject({ watermark: 0, applied: [2] });
  });

  test('the loser of a race resolves against what the winner added', async () => {
    const { start } = cluster();
    const [a, b] = [await start(), await start()];
    await a.append(putting({ id: 'x', n: 1 }, { id: 'y', n: 1 }));
    await a.append(putting({ id: 'x', n: 2 }));
    const stall = a.objects.stall('create', '/manifests/');
    const losing = a.build(1);
    await stall.reached;
    await b.build(2);
    stall.resume();
    await losing;
    expect(await b.documents()).toEqual([
      { id: 'x', n: 2 },
      { id: 'y', n: 1 },
    ]);
  });

  test('an indexer learns of fields that were added after it started', async () => {
    const { start } = cluster();
    const [a, b] = [await start(), await start()];
    await a.store.catalog.define('books', () => SCHEMA.extend({ fields: { late: { type: 'keyword' } } }));
    await b.build(await a.append(putting({ id: 'x', late: 'yes' })));
    expect(await b.documents('late:yes')).toHaveLength(1);
  });

  test('an indexer that stalls past garbage collection builds again, and commits nothing that is gone', async () => {
    const { start, clock } = cluster();
    const [a, b] = [await start(), await start()];
    await a.append(putting({ id: 'x' }));
    const stall = a.objects.stall('create', '/manifests/');
    const stalled = a.build(1);
    await stall.reached;
    for (let pass = 0; pass < 2; pass++) {
      clock.advanceMinutes(20);
      await b.indexer.collectGarbage();
    }
    expect(await b.index.files.list()).toEqual([]);
    stall.resume();
    await expect(stalled).rejects.toMatchObject({ code: 'upload-expired' });
    await a.build(1);
    expect(await b.documents()).toEqual([{ id: 'x' }]);
  });

  test('a late job of a deleted index touches nothing of its successor', async () => {
    const { start } = cluster();
    const [a, b] = [await start(), await start()];
    await a.append(putting({ id: 'old' }));
    await b.store.catalog.delete('books');
    const successor = b.store.index(await b.store.catalog.define('books', () => new Schema()));
    await a.build(1);
    await b.indexer.collectGarbage();
    await a.build(1);
    expect((await successor.manifests.latest()).generation).toBe(0);
    expect(a.objects.keysWith('indexes/')).toEqual([]);
    expect(a.warnings).toEqual([]);
  });

  test('a damaged batch is named, and is not passed over', async () => {
    const a = await cluster().start();
    await a.append(putting({ id: 'x' }));
    const [key] = a.objects.keysWith('/log/');
    a.objects.contents.get(key)![60] ^= 1;
    await expect(a.build(1)).rejects.toThrow(`${key} is damaged`);
    expect(a.warnings).toEqual(['Batch 1 of the index "books" failed, and will be tried again.']);
    expect((await a.index.manifests.latest()).watermark).toBe(0);
  });

  test('an update costs a fixed, small number of requests', async () => {
    const a = await cluster().start();
    await a.write(putting(...numbered(10)));
    a.objects.calls = [];
    await a.write(putting({ id: 'd001' }));
    expect(a.objects.calls.map(({ method }) => method)).toEqual(['create', 'list', 'get', 'upload', 'create', 'list']);
  });
});

describe('failures', () => {
  test('a document that cannot be indexed holds back neither its batch nor the watermark', async () => {
    const a = await cluster().start();
    await a.write(putting({ id: 'before' }, { id: 'bad', n: 'many' }, '{"id": broken', { id: 'after' }));
    expect(await a.documents()).toEqual([{ id: 'after' }, { id: 'before' }]);
    expect(a.index.manifests.current.watermark).toBe(1);
    expect(await a.failures()).toEqual([
      { id: `#${2 ** 20 + 2}`, reason: 'invalid', detail: expect.stringContaining('JSON') },
      { id: 'bad', reason: 'invalid', detail: expect.stringContaining('many') },
    ]);
  });

  test('they survive merges, and stay out of the manifest', async () => {
    const a = await cluster().start();
    for (let batch = 0; batch < 12; batch++) {
      await a.write(putting(...numbered(200).map(({ id }) => ({ id: `${batch}${id}`, n: 'x' }))));
    }
    await a.write(deleting('0d000'));
    await a.merge(-1);
    const { current } = a.index.manifests;
    expect(await a.failures()).toHaveLength(2399);
    expect(current.ledger.length).toBeLessThan(12);
    expect(JSON.stringify(current).length).toBeLessThan(1500);
    expect(liveDocuments(current)).toBe(0);
  });
});

describe('merging', () => {
  async function twelveSegments() {
    const { start } = cluster();
    const [a, b] = [await start(), await start()];
    const documents = numbered(24);
    for (let n = 0; n < 24; n += 2) await a.write(putting(documents[n], documents[n + 1]));
    return { a, b, documents };
  }

  test('carries over the deletes and updates that arrived while it ran', async () => {
    const { a, b, documents } = await twelveSegments();
    const stall = a.objects.stall('upload', '/segments/');
    const merging = a.merge();
    await stall.reached;
    await b.write(deleting('d010', 'd011', 'd012'));
    await b.write(putting({ id: 'd014', n: -1 }));
    stall.resume();
    await merging;
    expect(await b.documents()).toEqual(documents.with(14, { id: 'd014', n: -1 }).toSpliced(10, 3));
    expect(b.index.manifests.current.segments.length).toBeLessThan(6);
  });

  test('two processes that merge overlapping segments double nothing', async () => {
    const { a, b, documents } = await twelveSegments();
    const stall = a.objects.stall('upload', '/segments/');
    const merging = a.merge();
    await stall.reached;
    for (const document of documents.slice(8, 14)) await b.write(putting(document));
    await b.merge();
    stall.resume();
    await merging;
    expect(await b.documents()).toEqual(documents);
  });
});

test('a commit is announced, and the sweep finds the jobs that an emptied queue lost', async () => {
  const { start } = cluster();
  const [a, b] = [await start(), await start()];
  const heard: unknown[] = [];
  a.queue.subscribe((notice) => heard.push(notice));
  for (const document of numbered(12)) await a.write(putting(document));
  expect(heard.at(-1)).toEqual({ index: a.index.uid, generation: 12 });
  await a.append(putting({ id: 'large', text: ' '.repeat(300_000) }));
  await a.write(deleting('d000'));
  await a.append(deleting('d001'));

  const queued: Job[] = [];
  for (const type of ['build', 'build-small', 'merge', 'merge-small'] as const) {
    b.queue.work(type, 1, async (job) => void queued.push(job));
  }
  await b.indexer.sweep();
  const index = a.index.uid;
  await expect
    .poll(() => queued)
    .toEqual([
      { type: 'build', index, sequence: 13 },
      { type: 'build-small', index, sequence: 15 },
      { type: 'merge-small', index, shard: 0 },
    ]);
});

test('merges give way while a large batch is being built, and are queued when the last one ends', async () => {
  let finishBuild;
  const finished = new Promise((resolve) => (finishBuild = resolve));
  const build = vi.fn(inLine.build).mockImplementationOnce((task) => finished.then(() => inLine.build(task)));
  const a = await cluster({ work: { ...inLine, build } }).start();
  const slow = a.write(putting({ id: 'slow' }));
  await expect.poll(() => build).toHaveBeenCalled();

  for (const document of numbered(15)) await a.write(putting(document));
  expect(await a.queue.depth()).toMatchObject({ waiting: 0 });
  finishBuild();
  await slow;
  expect(await a.queue.depth()).toMatchObject({ waiting: 1 });
});

test('a few large segments are compacted once the index is at rest, and not in a pause of an import', async () => {
  const { clock, start } = cluster();
  const a = await start();
  const noise = () => randomBytes(1_100_000).toString('base64');
  await a.store.catalog.define('books', (schema) => schema.extend({ fields: { noise: { type: 'stored' } } }));
  for (const document of numbered(4)) await a.write(putting({ ...document, noise: noise() }));
  expect(await a.queue.depth()).toMatchObject({ waiting: 1 });

  const merge = () => a.indexer.run({ type: 'merge', index: a.index.uid, shard: 0 });
  await merge();
  expect(a.index.manifests.current.segments).toHaveLength(4);
  clock.advanceMinutes(1);
  await merge();
  expect(a.index.manifests.current.segments).toMatchObject([{ maxDoc: 4 }]);
});
