import { Schema } from '@skerry/engine';
import { expect, test } from 'vitest';
import { deleting, twoProcesses } from '../testing/cluster.js';
import { inNextFormat } from '../testing/damage.js';

const adding =
  (name: string, type: 'text' | 'long' = 'text') =>
  (schema = new Schema()) =>
    schema.extend({ fields: { [name]: { type } } });

test("keeps every racing writer's fields, in one index", async () => {
  const { a, b } = await twoProcesses();
  const entries = await Promise.all(
    [...'pqrstu'].map((name, n) => [a, b][n % 2].store.catalog.define('new', adding(name))),
  );
  expect(new Set(entries.map(({ uid }) => uid)).size).toBe(1);
  expect((await a.store.catalog.find('new'))?.schema.fieldNames.sort()).toEqual(['id', ...'pqrstu']);
});

test('gives the name of a snapshot to one of two racing writers, and tells both', async () => {
  const { a, b } = await twoProcesses();
  const entries = await Promise.all(
    [a, b].map(({ store, index }, n) => store.catalog.setSnapshot(index.uid, 'kept', n)),
  );
  expect(entries[0].snapshots).toHaveLength(1);
  expect(entries[1].snapshots).toEqual(entries[0].snapshots);
});

test('gives a field to one of two writers who disagree on its type', async () => {
  const { a, b } = await twoProcesses();
  const stall = a.objects.stall('create', 'catalog/');
  const losing = a.store.catalog.define('books', adding('year', 'text'));
  await stall.reached;
  await b.store.catalog.define('books', adding('year', 'long'));
  stall.resume();
  await expect(losing).rejects.toMatchObject({ code: 'invalid-schema' });
  expect(a.index.entry.schema.field('year')?.type).toBe('long');
});

test('a writer that stalls past garbage collection does not take a collected revision for a win', async () => {
  const { a, b } = await twoProcesses();
  const stall = a.objects.stall('create', 'catalog/');
  const stalled = a.store.catalog.define('books', adding('late'));
  await stall.reached;
  for (const name of ['x', 'y', 'z']) await b.store.catalog.define('books', adding(name));
  await b.collect();
  stall.resume();
  await stalled;
  expect((await b.store.catalog.find('books'))?.schema.fieldNames).toEqual(['id', 'x', 'y', 'z', 'late']);
});

test('writes nothing and keeps the schema object when nothing changes', async () => {
  const { a, b } = await twoProcesses();
  const { schema } = a.index.entry;
  await b.store.catalog.define('other', adding('x'));
  const { revision } = b.store.catalog;
  expect((await a.store.catalog.define('books', () => new Schema())).schema).toBe(schema);
  expect(a.store.catalog.revision).toBe(revision);
});

test('shards are fixed at creation', async () => {
  const { catalog } = (await twoProcesses()).a.store;
  expect((await catalog.define('three', adding('x'), { shards: 3 })).shards).toBe(3);
  expect((await catalog.define('three', adding('y'))).shards).toBe(3);
  await expect(catalog.define('three', adding('y'), { shards: 2 })).rejects.toThrow('cannot become 2');
  await expect(catalog.define('none', adding('y'), { shards: 0 })).rejects.toThrow('from 1 to 256');
});

test('a name is only text', async () => {
  const { a, b } = await twoProcesses();
  const names = ['../x', 'Books', '__proto__', 'a/b\n%2F', 'é'.repeat(500)];
  for (const name of names)
    await a.store.index(await a.store.catalog.define(name, adding('__proto__'))).log.append(deleting('x'));
  expect((await b.store.catalog.list()).map(({ name }) => name)).toEqual([...names, 'books'].sort());
  expect(b.store.catalog.cached('../x')?.schema.fieldNames).toEqual(['id', '__proto__']);
  for (const key of a.objects.contents.keys()) expect(key).toMatch(/^(catalog|indexes\/[0-9a-f]{32}\/log)\/\d+$/);
});

test('an index that is made again shares nothing with the old one', async () => {
  const { a, b } = await twoProcesses();
  await a.index.log.append(deleting('old'));
  expect(await b.store.catalog.delete('books')).toBe(true);
  expect(await b.store.catalog.delete('books')).toBe(false);
  const again = b.store.index(await b.store.catalog.define('books', adding('x')));

  await expect(a.index.log.append(deleting('late'))).rejects.toMatchObject({ code: 'index-not-found' });
  await expect(a.index.manifests.latest()).rejects.toMatchObject({ code: 'index-not-found' });
  expect(await again.pending(await again.manifests.latest())).toBe(0);
  expect((await again.log.append(deleting('new'))).sequence).toBe(1);
  await b.collect();
  expect(a.objects.keysWith('indexes/')).toEqual([`indexes/${again.uid}/log/0000000000000001`]);
});

test('a delete that loses a race spares an index made again meanwhile', async () => {
  const { a, b } = await twoProcesses();
  const stall = a.objects.stall('create', 'catalog/');
  const deleted = a.store.catalog.delete('books');
  await stall.reached;
  await b.store.catalog.delete('books');
  const { uid } = await b.store.catalog.define('books', adding('x'));
  stall.resume();
  await deleted;
  expect((await a.store.catalog.find('books'))?.uid).toBe(uid);
});

test('a store from a newer version is refused at the start', async () => {
  const { a, start } = await twoProcesses();
  const key = a.objects.keysWith('catalog/').at(-1)!;
  a.objects.contents.set(key, inNextFormat(a.objects.contents.get(key)!));
  await expect(start()).rejects.toMatchObject({ code: 'unsupported-format' });
});
