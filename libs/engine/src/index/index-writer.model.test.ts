import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IndexSearcher } from '../search/index-searcher.js';
import { DiskDirectory } from './disk-directory.js';
import { IndexReader } from './index-reader.js';
import { IndexWriter } from './index-writer.js';
import { MemoryDirectory } from './memory-directory.js';
import { TieredMergePolicy } from './merge-policy.js';
import { byId, committedDocuments, documentsOf } from './testing/contents.js';
import { temporaryFolder } from './testing/programs.js';
import { schema, term } from './testing/segments.js';

const anyId = fc.nat(24).map((n) => `d${n}`);
const anyWord = fc.constantFrom('ash', 'birch', 'cedar', 'elm', 'fir');
const anyDocument = fc.record(
  { id: anyId, body: fc.array(anyWord, { maxLength: 3 }).map((words) => words.join(' ')), notes: anyWord },
  { requiredKeys: ['id', 'body'], noNullPrototype: true },
);
const step = (weight, type, value = fc.constant(undefined)) => ({
  weight,
  arbitrary: fc.record({ type: fc.constant(type), value, awaited: fc.boolean() }),
});
const anySteps = fc.array(
  fc.oneof(
    step(30, 'add', anyDocument),
    step(8, 'addJsonLines', fc.array(anyDocument, { maxLength: 20, size: 'max' })),
    step(12, 'delete', anyId),
    step(3, 'deleteByQuery', anyWord),
    step(1, 'deleteAll'),
    step(6, 'commit'),
    step(2, 'forceMerge', fc.integer({ min: 1, max: 3 })),
    step(4, 'openReader'),
    step(4, 'reopen'),
    step(1, 'rollback'),
    step(1, 'close'),
  ),
  { maxLength: 80, size: 'max' },
);

const hasWord = (word) => (document) => document.body.split(' ').includes(word);

function checkReader({ reader, expected }) {
  expect(documentsOf(reader)).toEqual([...expected.values()].sort(byId));
  expect(reader.liveCount).toBe(expected.size);
  expect(reader.get('d1', { lazy: true })).toEqual(expected.get('d1'));
  const count = new IndexSearcher(reader).count(term('body', 'elm'));
  expect(count).toBe([...expected.values()].filter(hasWord('elm')).length);
  for (const { segment } of reader.leaves) segment.verify();
}

async function play(directory, options, steps) {
  let writer = await IndexWriter.open(directory, options);
  await writer.commit();
  let model = new Map();
  let committed = new Map();
  let follower = await IndexReader.open(directory);
  const readers = [{ reader: follower, expected: committed }];
  const calls = [];
  let serial = 0;

  /** Makes every version of a document differ from the others. */
  function record(document) {
    const stamped = { ...document, serial: serial++ };
    model.set(document.id, stamped);
    return stamped;
  }

  const actions = {
    add: (document) => writer.add(record(document)),
    addJsonLines: (documents) => writer.addJsonLines(documents.map((each) => `${JSON.stringify(record(each))}\n`)),
    delete(id) {
      model.delete(id);
      return writer.delete(id);
    },
    async deleteByQuery(word) {
      const matches = [...model.values()].filter(hasWord(word));
      for (const { id } of matches) model.delete(id);
      expect(await writer.deleteByQuery(term('body', word))).toBe(matches.length);
    },
    deleteAll() {
      model.clear();
      return writer.deleteAll();
    },
    commit() {
      committed = new Map(model);
      return writer.commit();
    },
    async forceMerge(maxSegments) {
      const [, reader] = await Promise.all([writer.forceMerge(maxSegments), writer.openReader()]);
      expect(reader.leaves.length).toBeLessThanOrEqual(maxSegments);
      expect(reader.deletedCount).toBe(0);
      reader.close();
    },
    async openReader() {
      const expected = new Map(model);
      readers.push({ reader: await writer.openReader(), expected });
    },
    async reopen() {
      await Promise.all(calls);
      follower = await follower.reopen();
      readers.push({ reader: follower, expected: committed });
    },
    async rollback() {
      await writer.rollback();
      model = new Map(committed);
      writer = await IndexWriter.open(directory, options);
    },
    async close() {
      await writer.close();
      committed = new Map(model);
      writer = await IndexWriter.open(directory, options);
    },
  };

  for (const { type, value, awaited } of steps) {
    calls.push(actions[type](value));
    if (awaited || ['addJsonLines', 'reopen', 'rollback', 'close'].includes(type)) await calls.at(-1);
    // Some readers close early, so that files do get removed; the others must outlast everything.
    if (readers.length > 4) {
      const [early] = readers.splice(
        readers.findLastIndex(({ reader }) => reader !== follower),
        1,
      );
      checkReader(early);
      early.reader.close();
    }
  }
  await Promise.all(calls);
  for (const each of readers) {
    checkReader(each);
    each.reader.close();
  }
  await writer.close();
  expect(await committedDocuments(directory)).toEqual([...model.values()].sort(byId));

  const last = await IndexReader.open(directory);
  const files = (await directory.list()).filter((name) => name !== 'write.lock');
  expect(files).toHaveLength(1 + last.leaves.length + last.leaves.filter((leaf) => leaf.deletions).length);
  last.close();
}

test.each([
  { where: 'memory', threads: 0, numRuns: 30 },
  { where: 'disk', threads: 0, numRuns: 5 },
  { where: 'memory', threads: 2, numRuns: 1 },
  { where: 'disk', threads: 2, numRuns: 2 },
])('random changes in $where with $threads threads agree with a map', async ({ where, threads, numRuns }) => {
  const mergePolicy = new TieredMergePolicy({ segmentsPerTier: 2 });
  await fc.assert(
    fc.asyncProperty(anySteps, fc.constantFrom(1, 4, 1000), (steps, bufferDocuments) => {
      const directory = where === 'disk' ? new DiskDirectory(temporaryFolder()) : new MemoryDirectory();
      return play(directory, { schema, threads, bufferDocuments, mergePolicy }, steps);
    }),
    { numRuns },
  );
});
