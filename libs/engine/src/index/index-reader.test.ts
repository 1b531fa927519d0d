import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { kernels } from '../kernels/kernels.js';
import { IndexSearcher } from '../search/index-searcher.js';
import { SearchPool } from '../threads/search-pool.js';
import { DiskDirectory } from './disk-directory.js';
import { IndexReader } from './index-reader.js';
import { IndexWriter } from './index-writer.js';
import { MemoryDirectory } from './memory-directory.js';
import { temporaryFolder } from './testing/programs.js';
import { schema, term } from './testing/segments.js';

async function writerWith(documents, directory = new MemoryDirectory()) {
  const writer = await IndexWriter.open(directory, { schema, threads: 0 });
  for (const document of documents) await writer.add(document);
  return writer;
}

const ten = Array.from({ length: 10 }, (_, id) => ({ id }));

test('reopening shares unchanged segments and deletions, and leaves the old reader as it was', async () => {
  const path = temporaryFolder();
  const writer = await writerWith(ten, new DiskDirectory(path));
  await writer.delete(3);
  await writer.commit();
  const before = await IndexReader.open(new DiskDirectory(path));
  await writer.add({ id: 'new' });
  await writer.commit();

  const after = await before.reopen();
  expect(after.leaves[0].segment).toBe(before.leaves[0].segment);
  expect(after.leaves[0].deletions).toBe(before.leaves[0].deletions);
  expect(after).toMatchObject({ maxDoc: 11, liveCount: 10, deletedCount: 1, generation: 2 });

  await writer.forceMerge();
  await writer.close();
  expect(readdirSync(path).filter((name) => name.endsWith('.segment'))).toHaveLength(1);
  expect([before.liveCount, before.get(4), before.get(3), before.get('new')]).toEqual([
    9,
    { id: 4 },
    undefined,
    undefined,
  ]);
  before.close();
  expect(after.get(4)).toEqual({ id: 4 });
  after.close();
});

test('a reader from the writer sees what is not committed, and so does its reopen', async () => {
  const directory = new MemoryDirectory();
  const writer = await writerWith(ten, directory);
  const first = await writer.openReader();
  await writer.delete(0);
  expect([first.liveCount, (await first.reopen()).liveCount]).toEqual([10, 9]);
  await expect(IndexReader.open(directory)).rejects.toMatchObject({ code: 'index-not-found' });
});

test('reopening in a loop keeps no memory for the deletions of closed readers', async () => {
  const writer = await writerWith(Array.from({ length: 200 }, (_, id) => ({ id })));
  let reader = await writer.openReader();
  const allocations = [];
  for (let id = 0; id < 30; id += 3) {
    await writer.delete(id);
    await writer.deleteByQuery(term('id', `${id + 1}`));
    await writer.deleteByQuery(term('id', `${id + 2}`));
    const old = reader;
    reader = await old.reopen();
    old.close();
    expect(new IndexSearcher(reader).count({ type: 'all' })).toBe(197 - id);
    allocations.push(kernels.liveAllocations());
  }
  expect(allocations.at(-1)).toBe(allocations[4]);
});

test('gives the chosen fields, and lazy ones only on request', async () => {
  const plain = { id: 'a', serial: 2n ** 62n + 1n, body: 'a, "b" }', by: { name: 'Ann' } };
  const reader = await (await writerWith([{ ...plain, notes: 'long' }])).openReader();
  expect(reader.get('a')).toEqual(plain);
  expect(reader.get('a', { lazy: true })).toEqual({ ...plain, notes: 'long' });
  expect(reader.get('a', { fields: ['notes', 'serial', 'absent'] })).toEqual({ serial: plain.serial, notes: 'long' });
  expect(reader.get('a', { fields: ['by.name', 'bodyguard'] })).toEqual({ by: plain.by });
  expect(reader.get('a', { fields: [] })).toEqual({});
  expect(() => reader.document({ place: 0, doc: 1 })).toThrow('no document 1 at place 0');
});

test('highlights lazy, nested, keyword and oddly named fields', async () => {
  const json = '{"id":"a","notes":["Wrens","<Finches>"],"by":{"name":"Ann Lee"},"tag":"x y","__proto__":"odd"}';
  const reader = await (await writerWith([json])).openReader();
  const highlights = (field, word) => reader.highlights({ place: 0, doc: 0 }, term(field, word), field);
  expect(highlights('notes', 'finch')).toEqual(['&lt;<mark>Finches</mark>&gt;']);
  expect(highlights('by.name', 'lee')).toEqual(['Ann <mark>Lee</mark>']);
  expect(highlights('tag', 'x y')).toEqual(['<mark>x y</mark>']);
  expect(highlights('id', 'a')).toEqual(['<mark>a</mark>']);
  expect(highlights('__proto__', 'odd')).toEqual(['<mark>odd</mark>']);
  expect(highlights('body', 'finch')).toEqual([]);
  expect(() => highlights('serial', '1')).toThrow('"serial" cannot be highlighted');
});

test('a lazy field is found both as a member of its own and nested in another', async () => {
  const writer = await writerWith([]);
  writer.extendSchema({ fields: { 'by.name': { type: 'text', lazy: true } } });
  await Promise.all([writer.add({ 'by.name': 'Ann' }), writer.add({ by: { name: 'Ann' } })]);
  const reader = await writer.openReader();
  const highlights = [0, 1].flatMap((doc) => reader.highlights({ place: 0, doc }, term('by.name', 'ann'), 'by.name'));
  expect(highlights).toEqual(['<mark>Ann</mark>', '<mark>Ann</mark>']);
});

test('after close every call fails, also through a searcher', async () => {
  const reader = await (await writerWith(ten)).openReader();
  const searcher = new IndexSearcher(reader);
  const all = { type: 'all' };
  const [hit] = searcher.search(all).hits;
  reader.close();
  reader.close();
  const calls = [
    () => searcher.search(all),
    () => searcher.count(all),
    () => reader.document(hit),
    () => reader.maxDoc,
  ];
  for (const call of calls) expect(call).toThrow('The reader is closed.');
  await expect(reader.reopen()).rejects.toMatchObject({ code: 'closed' });
});

test('a collector that closes the reader leaves the segments open until its search ends', async () => {
  const writer = await writerWith(ten);
  const reader = await writer.openReader();
  await writer.rollback();
  const [{ segment }] = reader.leaves;
  const ids = [];
  new IndexSearcher(reader).collect({ type: 'all' }, ({ doc }) => {
    reader.close();
    ids.push(segment.idOf(doc));
  });
  expect(ids.join('')).toBe('0123456789');
  expect(() => segment.verify()).toThrow('is closed');
});

test('an id that is read back as a bigint finds and deletes its document', async () => {
  const writer = await writerWith([{ id: 2n ** 60n + 1n }]);
  await writer.delete((await writer.openReader()).get(2n ** 60n + 1n).id);
  expect((await writer.openReader()).liveCount).toBe(0);
});

const edit = (change) => (path) => writeFileSync(path, change(readFileSync(path, 'latin1')), 'latin1');

test.each([
  ['a changed commit', 'commit-1', edit((text) => text.replace('"deleted":1', '"deleted":0')), 'corrupt-index'],
  ['an empty commit', 'commit-1', edit(() => ''), 'corrupt-index'],
  ['a later format', 'commit-1', edit((text) => text.replace('commit 1', 'commit 2')), 'unsupported-format'],
  ['a missing segment', '.segment', rmSync, 'corrupt-index'],
  ['missing deletions', '.deletions', rmSync, 'corrupt-index'],
  ['cut deletions', '.deletions', edit((text) => text.slice(0, -1)), 'corrupt-index'],
])('%s is named, and a writer removes nothing', async (_, suffix, damage, code) => {
  const path = temporaryFolder();
  const writer = await writerWith(ten, new DiskDirectory(path));
  await writer.delete(3);
  await writer.close();
  const file = readdirSync(path).find((name) => name.endsWith(suffix));
  damage(join(path, file));

  const files = readdirSync(path);
  const error = { code, message: expect.stringContaining(file) };
  await expect(IndexReader.open(new DiskDirectory(path))).rejects.toMatchObject(error);
  await expect(IndexWriter.open(new DiskDirectory(path))).rejects.toMatchObject(error);
  expect(readdirSync(path)).toEqual(files);
});

test('a search thread that starts after the files are gone reads them all the same, even past its reader', async () => {
  const path = temporaryFolder();
  const writer = await writerWith(ten, new DiskDirectory(path));
  await writer.commit();
  const reader = await IndexReader.open(new DiskDirectory(path));
  await Promise.all([writer.deleteAll(), writer.close()]);
  expect(readdirSync(path).filter((name) => name.endsWith('.segment'))).toEqual([]);

  const pool = new SearchPool({ threads: 2 });
  onTestFinished(() => pool.close());
  const searcher = await pool.open(reader);
  const [{ segment }] = reader.leaves;
  reader.close();
  // The second call finds the first thread busy, and starts another.
  expect(await Promise.all([searcher.get('1'), searcher.get('2')])).toEqual(['{"id":1}', '{"id":2}']);
  await searcher.close();
  expect(() => segment.verify()).toThrow('is closed');
});
