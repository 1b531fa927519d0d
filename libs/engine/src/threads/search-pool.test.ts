import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { built, outputOf, temporaryFolder } from '../index/testing/programs.js';
import { buildSegment, schema, term } from '../index/testing/segments.js';
import { Deletions } from '../segment/deletions.js';
import { SearchPool } from './search-pool.js';

function startPool(options) {
  const pool = new SearchPool(options);
  onTestFinished(() => pool.close());
  return pool;
}

/** Collects the workers that start during this test. */
function watchWorkers() {
  const workers = [];
  const collect = (worker) => workers.push(worker);
  process.on('worker', collect);
  onTestFinished(() => void process.off('worker', collect));
  return workers;
}

function segmentFile(documents) {
  const path = join(temporaryFolder(), 'segment');
  writeFileSync(path, buildSegment(documents).bytes);
  return { path };
}

const birds = [
  { id: 'a', body: 'finch', serial: 2n ** 62n + 1n, notes: 'Two finches' },
  { id: 'b', body: 'wren' },
];
const countAll = async (view) => (await view.search({ type: 'all' }, { limit: 0, count: true })).total;

test('a search with its documents and highlights is one message to one thread', async () => {
  const workers = watchWorkers();
  const segments = [{ source: segmentFile(birds) }, { source: buildSegment([{ id: 'c' }]) }];
  const view = await startPool({ threads: 2, cacheBytes: 1 << 20 }).open({ schema, segments });
  let answers = 0;
  workers[0].on('message', () => answers++);

  const { hits } = await view.search(term('notes', 'finch'), { fetch: { highlight: ['notes', 'body'] } });
  expect(hits).toMatchObject([{ id: 'a', source: '{"id":"a","body":"finch","serial":4611686018427387905}' }]);
  expect(hits[0].highlights).toEqual({ notes: ['Two <mark>finches</mark>'] });
  await new Promise(setImmediate);
  expect([workers.length, answers]).toEqual([1, 1]);
});

test('an answer that is packed on its way is the one that would come unpacked', async () => {
  const segments = [{ source: buildSegment(birds) }, { source: buildSegment([{ id: 'c', body: 'finch é 鳥' }]) }];
  const view = await startPool({ threads: 1 }).open({ schema, segments });
  for (const query of [term('body', 'finch'), term('body', 'dodo')]) {
    const plain = await view.search(query);
    const hits = await view.fetch(query, plain.hits);
    const packed = await view.search(query, { fetch: {}, limit: undefined, signal: new AbortController().signal });
    expect(packed).toStrictEqual({ ...plain, hits });
  }
});

test('a large view is split over idle threads, and not over busy ones', async () => {
  // On a loaded machine the threads' watch would move calls, and so change their number.
  vi.useFakeTimers({ toFake: ['setInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const workers = watchWorkers();
  const segments = [{ source: buildSegment(birds) }, { source: buildSegment([{ id: 'c' }]) }];
  const view = await startPool({ threads: 2, splitDocuments: 1 }).open({ schema, segments });
  expect(await countAll(view)).toBe(3);
  expect(workers).toHaveLength(2);

  await new Promise(setImmediate);
  let answers = 0;
  for (const worker of workers) worker.on('message', () => answers++);
  expect(await Promise.all([countAll(view), countAll(view), countAll(view)])).toEqual([3, 3, 3]);
  await new Promise(setImmediate);
  // The first asks both threads for statistics and then for hits.
  expect(answers).toBe(4 + 1 + 1);
});

test('views share a segment until the last of them closes', async () => {
  const pool = startPool({ threads: 1 });
  const source = segmentFile(birds);
  const first = await pool.open({ schema, segments: [{ source }] });
  // From here on, only a segment that is still open can be used.
  rmSync(source.path);
  const deletions = new Deletions(2);
  deletions.add(0);
  const second = await pool.open({ schema, segments: [{ source, deletions }] });

  const running = countAll(first);
  await first.close();
  expect([await running, await countAll(second)]).toEqual([2, 1]);
  expect([await second.get('a'), await second.get('b', { fields: ['body'] })]).toEqual([undefined, '{"body":"wren"}']);
  await expect(countAll(first)).rejects.toMatchObject({ code: 'closed' });

  await second.close();
  await expect(pool.open({ schema, segments: [{ source }] })).rejects.toThrow(source.path);
});

test('errors keep their codes, and a closed pool refuses calls', async () => {
  const pool = startPool({ threads: 1 });
  const damaged = pool.open({ schema, segments: [{ source: { bytes: new Uint8Array(100) } }] });
  await expect(damaged).rejects.toMatchObject({ code: 'corrupt-index' });

  const view = await pool.open({ schema, segments: [{ source: buildSegment(birds) }] });
  await expect(view.search({ type: 'all' }, { fetch: {}, deadline: 1 })).rejects.toMatchObject({ code: 'timeout' });
  await pool.close();
  await expect(countAll(view)).rejects.toMatchObject({ code: 'closed' });
  await view.close();
});

test('a thread that dies is replaced, with its views', async () => {
  const workers = watchWorkers();
  const view = await startPool({ threads: 1 }).open({ schema, segments: [{ source: segmentFile(birds) }] });
  await workers[0].terminate();
  expect(await countAll(view)).toBe(2);
  expect(workers).toHaveLength(2);
});

test('a program that never closes its pool still ends', async () => {
  const output = await outputOf(`
    import { Schema, SearchPool } from ${built('index.js')};
    const view = await new SearchPool().open({ schema: new Schema(), segments: [] });
    console.log((await view.search({ type: 'all' })).total);`);
  expect(output).toEqual(['0']);
});
