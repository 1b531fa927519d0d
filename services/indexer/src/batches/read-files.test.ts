import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from '@skerry/engine';
import { Extractor } from '@skerry/extract';
import { FILES_SCHEMA, type FileEvent } from '@skerry/store';
import { temporaryDirectory } from '@skerry/store/testing';
import { afterAll, expect, test } from 'vitest';
import { cluster, deleting } from '../testing/test-process.js';

const extractor = new Extractor({ processes: 1 });
afterAll(() => extractor.close());

const start = () => cluster({ schema: new Schema(FILES_SCHEMA), extractor, shards: 2 }).start();
const file = (id: string, content: FileEvent['content'], more: Partial<FileEvent> = {}): FileEvent => ({
  id,
  stamp: 'first',
  size: 5,
  modified: 86_400_000,
  content,
  ...more,
});
const files = (...events: FileEvent[]) => ({ kind: 'files', files: events, alone: true }) as const;
const locked = { failure: { reason: 'encrypted', detail: 'It has a password.' } };

test('reads a file in place or from a blob, and keeps its text out of the stored document', async () => {
  const a = await start();
  const path = join(temporaryDirectory(), 'x');
  writeFileSync(path, 'Finches were singing');
  const page = await a.index.blobs.put(Buffer.from('<!doctype html><title>Tortoises</title><p>A finch sings'));
  await a.write(files(file('trip/Day 1.TXT', { path }), file('page.html', page)));
  const common = { size: 5, modified: '1970-01-02T00:00:00.000Z' };
  expect(await a.documents('the finch')).toMatchObject([
    { ...common, id: 'page.html', name: 'page.html', folder: '', mediaType: 'text/html', title: 'Tortoises' },
    { ...common, id: 'trip/Day 1.TXT', name: 'Day 1.TXT', folder: 'trip', extension: 'txt', mediaType: 'text/plain' },
  ]);
  expect((await a.documents())[0]).not.toHaveProperty('contents');
  expect(await a.failures()).toEqual([]);
});

test('each of many small files, among others, gets its own text', async () => {
  const a = await start();
  const folder = temporaryDirectory();
  const events = Array.from({ length: 40 }, (_, n) => {
    writeFileSync(join(folder, `${n}`), `<!doctype html><title>f${n}</title>`);
    return file(`f${n}`, { path: join(folder, `${n}`) }, { size: n % 7 === 0 ? 1e6 : 5 });
  });
  await a.write(files(...events));
  expect((await a.documents()).map(({ id, title }) => id === title)).toEqual(Array(40).fill(true));
});

test.each([
  ['Q3_report-final.pdf', ['report', 'the final reports', 'q3', 'Q3_report-final.pdf', 'Q3_report', 'name:report pdf']],
  ['annualBudget2024v2.xlsx', ['annual budget', '2024', 'annualbudget2024v2']],
  ['XMLParser.test.ts', ['xml parser', 'xmlparser', 'XMLParser.test']],
  ['Cafe\u0301 menu.doc', ['caf\u00e9']],
  ['.bashrc', ['bashrc']],
])('a file with no text, %s, is found by the words of its name', async (name, queries) => {
  const a = await start();
  await a.write(files(file(`folder/${name}`, locked), file('other.zip', locked)));
  for (const query of queries) expect(await a.documents(query), query).toMatchObject([{ name: name.normalize() }]);
});

test('a failure and a stamp go with their version of the file', async () => {
  const a = await start();
  await a.write(files(file('a', locked), file('b', locked), file('c', locked)));
  await a.write(files(file('a', await a.index.blobs.put(Buffer.from('open')), { stamp: 'second' })));
  await a.write(deleting('b'));
  expect(await a.failures()).toEqual([{ id: 'c', ...locked.failure }]);
  expect(Object.fromEntries(await a.index.fileStamps())).toEqual({ a: 'second', c: 'first' });

  await a.append(deleting('a'));
  await a.append(files(file('d', locked)));
  expect(Object.fromEntries(await a.index.fileStamps())).toEqual({ c: 'first', d: 'first' });
});

test('failures are listed by pages, or looked up by id', async () => {
  const { write, index } = await start();
  await write(files(file('d', locked), file('b', locked), file('gone', locked)));
  await write(files(file('c', locked), file('a', locked)));
  await write(deleting('gone'));
  const ids = async (filter: object) => (await index.failures(index.manifests.current, filter)).map(({ id }) => id);
  expect(await ids({ limit: 3 })).toEqual(['a', 'b', 'c']);
  expect(await ids({ limit: 3, after: 'c' })).toEqual(['d']);
  expect([await ids({ id: 'b' }), await ids({ id: 'gone' })]).toEqual([['b'], []]);
});

test('a file or blob that has vanished is a failure, and is marked to be read again', async () => {
  const a = await start();
  const path = join(temporaryDirectory(), 'none');
  await a.write(files(file('a', { path }), file('b', { blob: '1-none.blob', sha256: '' })));
  expect((await a.failures()).map(({ reason }) => reason)).toEqual(['unreadable', 'unreadable']);
  expect(Object.fromEntries(await a.index.fileStamps())).toEqual({ a: '', b: '' });
});

test('metadata that the schema refuses, or a time that is no date, does not hide the file', async () => {
  const a = await start();
  await a.write(files(file('odd', locked, { metadata: [['unknown', 'x']] }), file('late', locked, { modified: 1e17 })));
  expect((await a.documents()).map(({ id }) => id)).toEqual(['late', 'odd']);
  expect((await a.failures()).map(({ reason }) => reason)).toEqual(['encrypted', 'invalid']);
});
