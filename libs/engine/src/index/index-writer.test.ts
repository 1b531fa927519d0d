import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { EngineError } from '../errors.js';
import { Segment } from '../segment/segment.js';
import { DiskDirectory } from './disk-directory.js';
import { IndexReader } from './index-reader.js';
import { IndexWriter } from './index-writer.js';
import { MemoryDirectory } from './memory-directory.js';
import { TieredMergePolicy } from './merge-policy.js';
import { committedDocuments, documentsOf } from './testing/contents.js';
import { built, outputOf, startProgram, temporaryFolder } from './testing/programs.js';
import { writerSettings } from './writer-options.js';

test('a stream keeps its good lines and lists the bad ones by number', async () => {
  const directory = new MemoryDirectory();
  const writer = await IndexWriter.open(directory, { threads: 0, schema: { fields: { n: { type: 'long' } } } });
  const lines = [
    '\ufeff{"id":"a","n":9007199254740993}',
    '',
    '{"id":',
    '{"id":"b","n":"x"}',
    '[1]',
    'x'.repeat(99),
    '',
  ];
  const input = [lines.join('\r\n'), Buffer.of(0x22, 0xff, 0x22, 0x0a), '{"id":"c","fresh":true}'];

  expect(await writer.addJsonLines(input, { maxLineBytes: 50 })).toEqual({
    accepted: 2,
    rejected: [
      { line: 3, detail: expect.stringContaining('not valid JSON') },
      { line: 4, detail: expect.stringContaining('"n"') },
      { line: 5, detail: expect.stringContaining('must be a JSON object') },
      { line: 6, detail: expect.stringContaining('limit of 50 bytes') },
      { line: 7, detail: expect.stringContaining('UTF-8') },
    ],
  });
  await writer.close();
  expect(await committedDocuments(directory)).toEqual([
    { id: 'a', n: 9007199254740993n },
    { id: 'c', fresh: true },
  ]);
});

test('over several threads, the last line of an id wins and the first value of a field gives its type', async () => {
  const directory = new DiskDirectory(temporaryFolder());
  const schema = { fields: { line: { type: 'long' }, pad: { type: 'stored' } } };
  const writer = await IndexWriter.open(directory, { threads: 2, schema });
  // The word is near the end of the first chunk. Every other chunk starts with a value that would make `late` a number.
  const late = (line) => (line < 3500 ? undefined : line === 3500 ? 'word' : line);
  const documents = Array.from({ length: 9000 }, (_, line) => ({ id: `${line % 7}`, line, late: late(line) }));
  const lines = documents.map((document) => JSON.stringify({ ...document, pad: ' '.repeat(100) }));
  lines[8333] = 'broken';

  const { accepted, rejected } = await writer.addJsonLines(lines.join('\n'));
  expect([accepted, rejected.map(({ line }) => line)]).toEqual([8999, [8334]]);
  expect(writer.schema.field('late').type).toBe('text');
  await writer.close();
  expect((await committedDocuments(directory)).map(({ line }) => line)).toEqual([
    8995, 8996, 8997, 8998, 8999, 8993, 8994,
  ]);
});

test('a stream is read no faster than it is indexed', async () => {
  const writer = await IndexWriter.open(new MemoryDirectory(), { threads: 0 });
  const line = (n) => `{"id":"${n}","field${n}":"${' '.repeat(600_000)}"}\n`;
  let lead = 0;
  function* lines() {
    for (let n = 0; n < 16; n++) {
      // Each line that has been indexed has added its field.
      lead = Math.max(lead, n - (writer.schema.fieldNames.length - 1));
      yield line(n);
    }
  }
  expect((await writer.addJsonLines(lines())).accepted).toBe(16);
  expect(lead).toBeLessThan(6);
  await writer.rollback();
});

test('a bad document is refused at once and changes nothing; a missing id is generated', async () => {
  const directory = new MemoryDirectory();
  const writer = await IndexWriter.open(directory, { threads: 0 });
  const id = await writer.add({ size: 1 });
  await expect(writer.add({ id, other: 'x', size: 'large' })).rejects.toMatchObject({ code: 'invalid-document' });
  expect(writer.schema.fieldNames).toEqual(['id', 'size']);
  await expect(writer.delete({ id })).rejects.toThrow('An id must be a string or a number, not an object.');
  await writer.close();
  expect(await committedDocuments(directory)).toEqual([{ id, size: 1 }]);
});

test('a buffer is written out when it reaches its size or its count', async () => {
  for (const [options, sizes] of [
    [{ bufferBytes: 1 }, [1, 1, 1, 1, 1]],
    [{ bufferDocuments: 2 }, [2, 2, 1]],
    [{}, [5]],
  ]) {
    const writer = await IndexWriter.open(new MemoryDirectory(), { threads: 0, ...options });
    for (const id of 'abcde') await writer.add({ id });
    const reader = await writer.openReader();
    expect(reader.leaves.map(({ segment }) => segment.maxDoc)).toEqual(sizes);
    reader.close();
    await writer.rollback();
  }
});

test('a buffer is never larger than the kernels can hold', () => {
  expect(writerSettings({ bufferBytes: 2 ** 32 }).bufferBytes).toBe(2 ** 29);
});

test('a merge policy that throws loses no document, and closing reports it', async () => {
  const directory = new MemoryDirectory();
  await expect(IndexWriter.open(directory, { mergePolicy: { segmentsPerTier: 5 } })).rejects.toThrow('"mergePolicy"');
  class Faulty extends TieredMergePolicy {
    findMerges() {
      throw new Error('No plan.');
    }
  }
  const writer = await IndexWriter.open(directory, { threads: 0, mergePolicy: new Faulty() });
  await writer.add({ id: 'a' });
  await expect(writer.close()).rejects.toThrow('No plan.');
  expect(await committedDocuments(directory)).toEqual([{ id: 'a' }]);
});

test('merges in the background keep the segments few', async () => {
  const directory = new MemoryDirectory();
  const writer = await IndexWriter.open(directory, { threads: 0, bufferDocuments: 1 });
  for (let id = 0; id < 100; id++) await writer.add({ id });
  await writer.close();
  const reader = await IndexReader.open(directory);
  expect(reader.liveCount).toBe(100);
  expect(reader.leaves.length).toBeLessThanOrEqual(10);
});

test('adding waits while merges are behind, and a commit does not', async () => {
  const directory = new MemoryDirectory();
  const write = directory.write.bind(directory);
  let letMergesEnd;
  const gate = new Promise((resolve) => (letMergesEnd = resolve));
  directory.write = async (name, bytes) => {
    if (name.endsWith('.segment') && Segment.open({ bytes }).maxDoc > 1) await gate;
    return write(name, bytes);
  };
  const mergePolicy = new TieredMergePolicy({ segmentsPerTier: 2 });
  const writer = await IndexWriter.open(directory, { threads: 0, mergePolicy, maxPendingMerges: 1 });
  // Merges start at the third segment and at the fifth.
  for (let id = 0; id < 5; id++) await Promise.all([writer.add({ id }), writer.commit()]);
  const adding = writer.add({ id: 5 });
  expect(await Promise.race([adding, setTimeout(50, 'waits')])).toBe('waits');
  letMergesEnd();
  await Promise.all([adding, writer.close()]);
  expect(await committedDocuments(directory)).toHaveLength(6);
});

test('deletes by term and by query do not flush, and a bad one fails its own call', async () => {
  const schema = { fields: { tag: { type: 'keyword' }, n: { type: 'long' } } };
  const writer = await IndexWriter.open(new MemoryDirectory(), { threads: 0, schema });
  const query = { type: 'range', field: 'n', lt: 0 };
  for (let n = 0; n < 6; n++) {
    await writer.update({ field: 'tag', term: `t${n % 3}` }, { id: n, n, tag: `t${n % 3}` });
    await writer.deleteByQuery(query);
  }
  query.lt = 100;
  await expect(writer.deleteByQuery({ type: 'regexp', field: 'tag', pattern: '(' })).rejects.toThrow(EngineError);
  await expect(writer.update({ field: 'n', term: '3' }, { id: 3 })).rejects.toThrow('The long field "n" has no terms.');
  await expect(writer.deleteByTerm({ field: 'tag' })).rejects.toThrow('the strings "field" and "term"');
  await expect(writer.update({ field: 'tag', term: 't0' }, { n: 'x' })).rejects.toThrow('whole number');
  const reader = await writer.openReader();
  expect(documentsOf(reader).map(({ id }) => id)).toEqual([3, 4, 5]);
  expect(reader).toMatchObject({ segmentCount: 1, maxDoc: 6 });
});

test('a delete by a query that cannot run never keeps the documents from being committed', async () => {
  const directory = new MemoryDirectory();
  const wordsOnly = { type: 'text', positions: false };
  const schema = { fields: { early: wordsOnly, tag: { type: 'keyword' } } };
  const writer = await IndexWriter.open(directory, { threads: 0, schema });
  const phrase = (field) => ({ type: 'phrase', field, terms: ['x', 'y'] });
  await expect(writer.deleteByQuery(phrase('early'))).rejects.toThrow('has no positions');
  await writer.deleteByQuery(phrase('late'));
  writer.extendSchema({ fields: { late: wordsOnly } });
  await writer.add({ id: 'a', early: 'x y', late: 'x y', tag: Array.from({ length: 100_001 }, (_, n) => `${n}`) });
  const join = { type: 'join', from: 'tag', to: 'tag', query: { type: 'all' } };
  await expect(writer.deleteByQuery(join)).rejects.toMatchObject({ code: 'too-complex' });
  await writer.close();
  expect(await committedDocuments(directory)).toHaveLength(1);
});

test('a fuzzy delete picks its terms among the documents that came before it', async () => {
  const writer = await IndexWriter.open(new MemoryDirectory(), { threads: 0 });
  await writer.add({ id: 'before', body: 'finch' });
  await writer.deleteByQuery({ type: 'fuzzy', field: 'body', term: 'pinch', maxExpansions: 1 });
  await writer.add({ id: 'after', body: 'pinch' });
  expect(documentsOf(await writer.openReader())).toEqual([{ id: 'after', body: 'pinch' }]);
});

test('other indexes bring their fields but not their settings, and a clash of types adds nothing', async () => {
  async function indexOf(schema, ...documents) {
    const writer = await IndexWriter.open(new DiskDirectory(temporaryFolder()), { threads: 0, schema });
    for (const document of documents) await writer.add(document);
    const reader = await writer.openReader();
    await writer.rollback();
    onTestFinished(() => reader.close());
    return reader;
  }
  const sorted = { fields: { n: { type: 'long' } }, indexSort: ['-n'], operator: 'and' };
  const first = await indexOf(sorted, { id: 'a', n: 1 }, { id: 'b', n: 2 });
  const second = await indexOf({}, { id: 'b', word: 'later' });
  const clashing = await indexOf({}, { id: 'c', n: 'text' });

  const directory = new MemoryDirectory();
  const writer = await IndexWriter.open(directory, { threads: 1 });
  await expect(writer.addIndexes([first, clashing])).rejects.toMatchObject({ code: 'invalid-schema' });
  expect(writer.schema.fieldNames).toEqual(['id']);
  await writer.addIndexes([first, second]);
  expect(writer.schema).toMatchObject({ fieldNames: ['id', 'n', 'word'], operator: 'or', indexSort: undefined });
  await writer.close();
  expect(await committedDocuments(directory)).toEqual([
    { id: 'a', n: 1 },
    { id: 'b', word: 'later' },
  ]);
});

test('user data and the schema last, and a commit with no change writes nothing', async () => {
  const directory = new MemoryDirectory();
  const first = await IndexWriter.open(directory, { threads: 0, schema: { fields: { tag: { type: 'keyword' } } } });
  await first.commit({ userData: { offset: '7' } });
  await expect(first.commit({ userData: { offset: 8n } })).rejects.toThrow('"offset" must be a string');
  await first.close();
  expect(await IndexReader.open(directory)).toMatchObject({ generation: 1, userData: { offset: '7' } });

  const conflicting = IndexWriter.open(directory, { schema: { fields: { tag: { type: 'long' } } } });
  await expect(conflicting).rejects.toMatchObject({ code: 'invalid-schema' });
  const second = await IndexWriter.open(directory, { threads: 0 });
  await second.add({ id: 'a' });
  await second.close();
  expect(await IndexReader.open(directory)).toMatchObject({ generation: 2, userData: { offset: '7' } });
});

test.each([() => new MemoryDirectory(), () => new DiskDirectory(temporaryFolder())])(
  'a directory has one writer, and a closed one refuses calls (%#)',
  async (makeDirectory) => {
    const directory = makeDirectory();
    await expect(IndexWriter.open(directory, { threads: -1 })).rejects.toThrow('"threads" must be a whole number');
    const writer = await IndexWriter.open(directory);
    await expect(IndexWriter.open(directory)).rejects.toMatchObject({ code: 'index-locked' });
    await writer.close();
    await writer.rollback();
    for (const call of [
      () => writer.add({}),
      () => writer.delete('a'),
      () => writer.addJsonLines(''),
      () => writer.commit(),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: 'closed' });
    }
  },
);

test('when a segment cannot be written, no later commit hides the loss', async () => {
  const path = join(temporaryFolder(), 'index');
  const directory = new DiskDirectory(path);
  const writer = await IndexWriter.open(directory, { threads: 1 });
  await writer.add({ id: 'kept' });
  await writer.commit();

  await writer.add({ id: 'lost' });
  renameSync(path, `${path}-away`);
  await expect(writer.commit()).rejects.toThrow(/lost its changes since the last commit.*ENOENT/);
  renameSync(`${path}-away`, path);
  await expect(writer.add({ id: 'later' })).rejects.toThrow('lost its changes');
  await expect(writer.close()).rejects.toThrow('lost its changes');

  await (await IndexWriter.open(directory)).close();
  expect(await committedDocuments(directory)).toEqual([{ id: 'kept' }]);
});

test('a program that never closes its writer still ends', async () => {
  const output = await outputOf(`
    import { IndexWriter, MemoryDirectory } from ${built('index.js')};
    const writer = await IndexWriter.open(new MemoryDirectory(), { threads: 2 });
    await writer.add({ id: 'a' });
    console.log((await writer.openReader()).liveCount);`);
  expect(output).toEqual(['1']);
});

test('a writer that is killed leaves its last commit, whole, and readers follow it until then', async () => {
  const path = temporaryFolder();
  writeFileSync(join(path, 'notes.segment'), 'not ours');
  const directory = new DiskDirectory(path);
  // Each round replaces ten documents and adds one.
  const program = `
    import { DiskDirectory, IndexWriter } from ${built('index.js')};
    const writer = await IndexWriter.open(new DiskDirectory(${JSON.stringify(path)}), { threads: 1, bufferDocuments: 4 });
    for (let round = Number((await writer.openReader()).userData.round ?? 0) + 1; ; round++) {
      for (let id = 0; id < 10; id++) await writer.add({ id, round });
      await writer.add({ id: 'round' + round });
      await writer.commit({ userData: { round: String(round) } });
      console.log(round);
    }`;

  async function checkWhole(atLeast) {
    const reader = await IndexReader.open(directory);
    const round = Number(reader.userData.round);
    expect(round).toBeGreaterThanOrEqual(atLeast);
    expect(reader.liveCount).toBe(10 + round);
    for (let id = 0; id < 10; id++) expect(reader.get(id)).toEqual({ id, round });
    for (const { segment } of reader.leaves) segment.verify();
    reader.close();
  }

  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 15 }), fc.nat(20), async (rounds, delay) => {
      const writer = startProgram(program);
      let acknowledged = 0;
      for (let round = 0; round < rounds; round++) {
        acknowledged = Number((await writer.lines.next()).value);
        await checkWhole(acknowledged);
      }
      await setTimeout(delay);
      await writer.kill();
      for await (const line of writer.lines) acknowledged = Number(line);
      await checkWhole(acknowledged);
    }),
    { numRuns: 3, endOnFailure: true },
  );

  const writer = await IndexWriter.open(directory, { threads: 0 });
  await writer.deleteAll();
  await writer.close();
  expect(readdirSync(path).sort()).toEqual([expect.stringMatching(/^commit-\d+$/), 'notes.segment', 'write.lock']);
});
