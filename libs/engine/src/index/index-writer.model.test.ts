import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IndexSearcher } from '../search/index-searcher.js';
import { checkIndex } from './check-index.js';
import { DiskDirectory } from './disk-directory.js';
import { IndexReader } from './index-reader.js';
import { IndexWriter } from './index-writer.js';
import { listCommits } from './list-commits.js';
import { MemoryDirectory } from './memory-directory.js';
import { TieredMergePolicy } from './merge-policy.js';
import { byId, committedDocuments, documentsOf } from './testing/contents.js';
import { temporaryFolder } from './testing/programs.js';
import { schema, term } from './testing/segments.js';

const anyId = fc.nat(24).map((n) => `d${n}`);
const anyWord = fc.constantFrom('ash', 'birch', 'cedar', 'elm', 'fir');
const anyBody = fc.array(anyWord, { maxLength: 3 }).map((words) => words.join(' '));
const anyTag = fc.constantFrom('x', 'y', 'z');
const anyChild = fc.record(
  { body: anyBody, tag: anyTag, notes: anyWord },
  { requiredKeys: ['body'], noNullPrototype: true },
);
const anyDocument = fc.record(
  { id: anyId, body: anyBody, tag: anyTag, notes: anyWord, _children: fc.array(anyChild, { maxLength: 3 }) },
  { requiredKeys: ['id', 'body'], noNullPrototype: true },
);
const anyName = fc.constantFrom('nightly', '__proto__');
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
    step(3, 'deleteByTerm', anyTag),
    step(2, 'deleteParentsOf', anyWord),
    step(5, 'update', fc.tuple(anyWord, anyDocument)),
    step(2, 'addIndex', fc.array(anyDocument, { maxLength: 6 })),
    step(3, 'prepareCommit'),
    step(3, 'toggleSnapshot', anyName),
    step(2, 'restore', anyName),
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

const withChildren = (documents) => [...documents.values()].flatMap((each) => [...(each._children ?? []), each]);

function checkReader({ reader, expected }) {
  expect(documentsOf(reader)).toEqual([...expected.values()].sort(byId));
  expect(reader.liveCount).toBe(withChildren(expected).length);
  expect(reader.get('d1', { lazy: true })).toEqual(expected.get('d1'));
  const searcher = new IndexSearcher(reader);
  expect(searcher.count(term('body', 'elm'))).toBe(withChildren(expected).filter(hasWord('elm')).length);
  const parents = [...expected.values()].filter(({ _children }) => _children?.some(hasWord('elm')));
  expect(searcher.count({ type: 'toParent', query: term('body', 'elm') })).toBe(parents.length);
  const keys = withChildren(expected).map(({ tag, serial }) => [tag ?? null, serial ?? null]);
  keys.sort((a, b) => (a[0] ?? 'zz').localeCompare(b[0] ?? 'zz') || (b[1] ?? -1) - (a[1] ?? -1));
  const { hits } = searcher.search({ type: 'all' }, { sort: ['tag', '-serial'], limit: 3 });
  expect(hits.map(({ sort }) => sort)).toEqual(keys.slice(0, 3));
  for (const { segment } of reader.leaves) expect(segment.file.contents.sort).toEqual(reader.schema.indexSort);
}

async function play(directory, options, steps) {
  let writer = await IndexWriter.open(directory, options);
  await writer.commit();
  let model = new Map();
  let committed = new Map();
  let prepared;
  const snapshots = new Map();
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

  function remove(matches) {
    for (const [id, document] of model) {
      if (matches(document)) model.delete(id);
      else if (document._children)
        model.set(id, { ...document, _children: document._children.filter((child) => !matches(child)) });
    }
  }

  async function reopenWriter(more) {
    prepared = undefined;
    writer = await IndexWriter.open(directory, { ...options, ...more });
  }

  const actions = {
    add: (document) => writer.add(record(document)),
    addJsonLines: (documents) => writer.addJsonLines(documents.map((each) => `${JSON.stringify(record(each))}\n`)),
    delete(id) {
      model.delete(id);
      return writer.delete(id);
    },
    deleteByQuery(word) {
      remove(hasWord(word));
      return writer.deleteByQuery(term('body', word));
    },
    deleteByTerm(tag) {
      remove((document) => document.tag === tag);
      return writer.deleteByTerm({ field: 'tag', term: tag });
    },
    deleteParentsOf(word) {
      remove(({ _children }) => _children?.some(hasWord(word)));
      return writer.deleteByQuery({ type: 'toParent', query: term('body', word) });
    },
    update([word, document]) {
      remove(hasWord(word));
      return writer.update({ field: 'body', term: word }, record(document));
    },
    async addIndex(documents) {
      const other = await IndexWriter.open(new MemoryDirectory(), { schema, threads: 0, bufferDocuments: 3 });
      for (const document of documents) await other.add(record(document));
      const reader = await other.openReader();
      const added = writer.addIndexes([reader]);
      reader.close();
      await Promise.all([added, other.rollback()]);
    },
    deleteAll() {
      model.clear();
      return writer.deleteAll();
    },
    commit() {
      committed = prepared ?? new Map(model);
      prepared = undefined;
      return writer.commit();
    },
    prepareCommit() {
      if (prepared) return expect(writer.prepareCommit()).rejects.toThrow('prepared already');
      prepared = new Map(model);
      return writer.prepareCommit();
    },
    toggleSnapshot(name) {
      if (snapshots.delete(name)) return writer.releaseSnapshot(name);
      snapshots.set(name, committed);
      return writer.createSnapshot(name);
    },
    async restore(name) {
      if (!snapshots.has(name)) return;
      await writer.rollback();
      await reopenWriter({ commit: name });
      model = new Map(snapshots.get(name));
      await actions.commit();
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
      await reopenWriter();
    },
    async close() {
      await writer.close();
      committed = new Map(model);
      await reopenWriter();
    },
  };

  for (const { type, value, awaited } of steps) {
    calls.push(actions[type](value));
    if (awaited || ['addJsonLines', 'addIndex', 'restore', 'reopen', 'rollback', 'close'].includes(type))
      await calls.at(-1);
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

  expect(await checkIndex(directory)).toMatchObject({ sound: true });
  for (const [commit, expected] of snapshots) {
    const reader = await IndexReader.open(directory, { commit });
    checkReader({ reader, expected });
    reader.close();
  }

  const commits = await listCommits(directory);
  expect(commits.slice(0, -options.keepCommits).filter(({ snapshots }) => snapshots.length === 0)).toEqual([]);
  const files = (await directory.list()).filter((name) => name !== 'write.lock' && name !== 'commit-snapshots');
  expect(new Set(files)).toEqual(new Set(commits.flatMap(({ files }) => files)));
}

test.each([
  { where: 'memory', threads: 0, numRuns: 30 },
  { where: 'disk', threads: 0, numRuns: 5 },
  { where: 'memory', threads: 2, numRuns: 1 },
  { where: 'disk', threads: 2, numRuns: 2 },
])('random changes in $where with $threads threads agree with a map', async ({ where, threads, numRuns }) => {
  const mergePolicy = new TieredMergePolicy({ segmentsPerTier: 2 });
  const anyOptions = fc.record({
    schema: fc.constantFrom(schema, schema.extend({ indexSort: ['tag', '-serial'] })),
    bufferDocuments: fc.constantFrom(1, 4, 1000),
    keepCommits: fc.constantFrom(1, 3),
    maxPendingMerges: fc.constantFrom(0, 6),
  });
  await fc.assert(
    fc.asyncProperty(anySteps, anyOptions, (steps, options) => {
      const directory = where === 'disk' ? new DiskDirectory(temporaryFolder()) : new MemoryDirectory();
      return play(directory, { ...options, threads, mergePolicy }, steps);
    }),
    { numRuns },
  );
});
