import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InProcessQueue } from '@skerry/queue';
import { Store } from '@skerry/store';
import { ManualClock, MemoryStore, temporaryDirectory } from '@skerry/store/testing';
import { expect, test } from 'vitest';
import { LogWriter } from '../log/log-writer.js';
import { ChangeLog } from './change-log.js';
import { Root } from './root.js';

async function setUp({ inPlace = true } = {}) {
  const folder = temporaryDirectory();
  const clock = Object.assign(new ManualClock(), { time: Date.now() + 3_600_000 });
  const objects = new MemoryStore();
  const store = await Store.open(objects, { directory: temporaryDirectory(), clock });
  const writer = new LogWriter(store, new InProcessQueue(), console);
  const roots = await Root.all([folder], []);
  const limits = { maxFileBytes: 1 << 30, maxFields: 14, patterns: [], onAbsent: console.error };
  const changes = await ChangeLog.open({ store, writer, roots, inPlace, ...limits, onUnreadable: console.error });
  const index = store.index(store.catalog.cached('files')!);
  const write = (name: string, text = 'text') => (writeFileSync(join(folder, name), text), join(folder, name));
  const logged = async (...ids: string[]) => {
    const { batch } = await changes.record(ids);
    return batch && (await index.log.read(batch.sequence))?.entries;
  };
  return { clock, objects, changes, index, write, logged };
}

test("sends a file's bytes through the store for indexers on other machines", async () => {
  const { index, write, logged } = await setUp({ inPlace: false });
  write('a.txt', 'finch');
  const entries = await logged('a.txt');
  const [blob] = await index.blobs.list();
  const sha256 = createHash('sha256').update('finch').digest('hex');
  expect(entries).toMatchObject([{ kind: 'files', files: [{ id: 'a.txt', size: 5, content: { blob, sha256 } }] }]);
  expect(Buffer.from(await index.blobs.get(blob)).toString()).toBe('finch');
});

test('logs a state once, and again if the append failed', async () => {
  const { objects, write, logged } = await setUp();
  const path = write('a.txt');
  objects.intercept = (call, run) => (call.method === 'create' ? Promise.reject(new Error('disk full')) : run());
  await expect(logged('a.txt')).rejects.toThrow('disk full');
  objects.intercept = (_, run) => run();
  expect(await logged('a.txt', 'never.txt')).toMatchObject([{ files: [{ content: { path } }] }]);
  expect(await logged('a.txt')).toBeUndefined();
  rmSync(path);
  expect(await logged('a.txt')).toEqual([{ kind: 'deletes', ids: ['a.txt'] }]);
  expect(await logged('a.txt')).toBeUndefined();
});

test('holds back a file that has just changed, and leaves what does not fit for the next batch', async () => {
  const { clock, changes, write } = await setUp();
  for (const name of ['a', 'b']) truncateSync(write(name), 5 << 20);
  expect(await changes.record(['a', 'b'])).toMatchObject({ batch: { sequence: 1 }, leftOver: ['b'] });
  clock.time = statSync(write('c')).ctimeMs + 1;
  expect(await changes.record(['c'])).toEqual({ unsettled: ['c'], leftOver: [] });
  clock.time += 3000;
  expect(await changes.record(['c'])).toMatchObject({ batch: { sequence: 2 }, unsettled: [] });
});

test('once a batch is full, the files further on are left for the next without a look', async () => {
  const { changes, write } = await setUp();
  const large = ['a', 'b'];
  for (const name of large) truncateSync(write(name), 5 << 20);
  // A look would find that these do not exist, and be done with them.
  const missing = Array.from({ length: 100 }, (_, n) => `none${n}`);
  expect((await changes.record([...large, ...missing])).leftOver).toEqual(['b', ...missing.slice(14)]);
});

test('a file with the longest name, which can have no metadata file, is logged', async () => {
  const { write, logged } = await setUp();
  write('n'.repeat(255));
  expect(await logged('n'.repeat(255))).toMatchObject([{ kind: 'files' }]);
});

test('metadata keys become fields up to the limit', async () => {
  const { index, write, logged } = await setUp();
  write('a');
  write('a.metadata', '__proto__=first\nsecond=too many');
  expect(await logged('a')).toMatchObject([{ files: [{ metadata: [['__proto__', 'first']] }] }]);
  expect(index.entry.schema.field('__proto__')?.type).toBe('text');
});

test('folders that cannot be told apart, or that are the data directory, are refused', async () => {
  const [first, second] = [join(temporaryDirectory(), 'docs'), join(temporaryDirectory(), 'docs')];
  mkdirSync(first);
  await expect(Root.all([first, second], [])).rejects.toThrow(`The folder ${second} cannot be read`);
  mkdirSync(second);
  await expect(Root.all([first, second], [])).rejects.toThrow('have one name');
  await expect(Root.all([first], [first])).rejects.toThrow('its own data');
  expect(await Root.all([first, `${first}/`], [])).toMatchObject([{ id: '' }]);
});
