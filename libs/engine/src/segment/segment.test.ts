import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MemorySink } from '../codec/byte-sink.js';
import { rangeCache } from '../codec/range-cache.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { IndexSearcher } from '../search/index-searcher.js';
import { randomDeletions, randomDocuments, randomSize, TEST_SCHEMA } from '../testing/random-documents.js';
import { RandomQueries } from '../testing/random-queries.js';
import { Random, testSeed } from '../testing/random.js';
import { Deletions } from './deletions.js';
import { mergeSegments } from './segment-merger.js';
import { Segment } from './segment.js';
import { buildLeaves, buildSegment, segmentBytes } from './testing/build-segment.js';

const seed = testSeed();
const prepare = (document) => prepareDocument(TEST_SCHEMA, document);
const withCode = (code) => expect.objectContaining({ code });

const contentsOf = (segment) =>
  Array.from({ length: segment.maxDoc }, (_, doc) => ({
    id: segment.idOf(doc),
    version: segment.versionOf(doc),
    source: segment.source(doc),
    lazySource: segment.lazySource(doc),
  }));

const expectedOf = (documents) =>
  documents.map(({ id, source, lazySource }, version) => ({ id, version, source, lazySource }));

function merge(leaves) {
  const sink = new MemorySink();
  const result = mergeSegments(leaves, sink);
  return { ...result, segment: Segment.open({ bytes: sink.bytes() }) };
}

describe(`SEED=${seed}`, () => {
  test('a segment gives back every document, and finds it by id', () => {
    const random = new Random(seed);
    for (let round = 0; round < 8; round++) {
      const documents = randomDocuments(random, randomSize(random, 3000));
      const segment = buildSegment(documents);
      expect(contentsOf(segment)).toEqual(expectedOf(documents));
      expect(documents.map(({ id }) => segment.findId(id))).toEqual(documents.map((_, doc) => [doc]));
      expect([...segment.ids()]).toEqual(
        documents.map(({ id }, doc) => [id, doc]).sort(([a], [b]) => (a < b ? -1 : 1)),
      );
    }
  });

  test('a merge keeps the live documents in order, and maps each to its new number', () => {
    const random = new Random(seed + 1);
    for (let round = 0; round < 8; round++) {
      const documents = randomDocuments(random, 3 + randomSize(random, 3000));
      const deleted = randomDeletions(random, documents.length - 1);
      const { segment, docMaps } = merge(buildLeaves(documents, [0, 1, documents.length >> 1], deleted));
      expect(contentsOf(segment)).toEqual(expectedOf(documents).filter(({ version }) => !deleted.has(version)));
      let next = 0;
      expect(docMaps.flatMap((map) => [...map])).toEqual(documents.map((_, doc) => (deleted.has(doc) ? -1 : next++)));
    }
  });

  test('a flipped bit anywhere is found by verify, and never changes an answer', () => {
    const random = new Random(seed + 2);
    const documents = randomDocuments(random, 400);
    const bytes = segmentBytes(documents);
    const generator = new RandomQueries(random, documents);
    const queries = random.list(5, 5, () => generator.next());
    const answersOf = (segment) => [
      ...queries.map((query) => new IndexSearcher({ leaves: [{ segment }] }).search(query, { count: true })),
      segment.source(0),
    ];
    const expected = answersOf(Segment.open({ bytes }));
    const edges = [...Array(24).keys()].flatMap((i) => [i, bytes.length - 1 - i]);

    for (const at of [...edges, ...random.list(150, 150, () => random.integer(0, bytes.length - 1))]) {
      const damaged = bytes.slice();
      damaged[at] ^= 1 << random.integer(0, 7);
      const refusal = withCode(at >= 4 && at < 8 ? 'unsupported-format' : 'corrupt-index');
      expect(() => Segment.open({ bytes: damaged }).verify(), `byte ${at}`).toThrow(refusal);
      let outcome;
      try {
        outcome = answersOf(Segment.open({ bytes: damaged }));
      } catch (error) {
        outcome = error;
      }
      expect(outcome, `byte ${at}`).toEqual(outcome instanceof Error ? refusal : expected);
    }
  });

  test('deletions survive encoding, and damage to them is named', () => {
    const deleted = randomDeletions(new Random(seed + 3), 1000).add(999);
    const deletions = new Deletions(1000);
    for (const doc of deleted) deletions.add(doc);
    const bytes = deletions.encode();
    const decoded = Deletions.decode(bytes, 'a.del');
    expect([decoded.maxDoc, decoded.count, [...decoded]]).toEqual([1000, deleted.size, [...deleted]]);
    bytes[8] ^= 1;
    expect(() => Deletions.decode(bytes, 'a.del')).toThrow(/a\.del are damaged/);
    bytes[4] = 99;
    expect(() => Deletions.decode(bytes, 'a.del')).toThrow(/a\.del have format 99/);
  });
});

test('ids that are long, share a long prefix, or hold NUL stay distinct', () => {
  const stem = 'folder/'.repeat(4000);
  const ids = ['a', 'a\0', 'a\0\0', 'abcdefg', 'abcdefg\0', 'abcdefgh', '\u{10ffff}', '\ufffd', 'ｚ'];
  for (let i = 0; i < 100; i++) ids.push(`${stem}${i}`, `abcdefg\0${'\0'.repeat(i + 1)}`);
  const documents = ids.map((id) => prepare({ id }));
  for (const segment of [buildSegment(documents), merge(buildLeaves(documents, [0, 50])).segment]) {
    expect(ids.map((id) => segment.findId(id))).toEqual(ids.map((_, doc) => [doc]));
    expect(['', stem, 'a\0\0\0', 'zzz', '\ud800'].flatMap((id) => segment.findId(id))).toEqual([]);
    expect([...segment.ids()].map(([id]) => id)).toEqual(
      ids.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))),
    );
  }
});

test('a repeated id is kept as several docs, with versions up to the largest safe integer', () => {
  const segment = buildSegment(
    ['a', 'b', 'a'].map((id) => prepare({ id })),
    Number.MAX_SAFE_INTEGER - 2,
  );
  expect(segment.findId('a')).toEqual([0, 2]);
  expect(segment.versionOf(2)).toBe(Number.MAX_SAFE_INTEGER);
  expect(() => segment.source(3)).toThrow(/no doc 3/);
});

test('a document of a million words keeps its text and its last phrase', () => {
  const body = `${'filler '.repeat(1_000_000)}very end`;
  const segment = merge(
    buildLeaves([prepare({ id: 'small', body: 'end very' }), prepare({ id: 'big', body })], [0, 1]),
  ).segment;
  const query = { type: 'phrase', field: 'body', terms: ['filler', 'very', 'end'] };
  expect(new IndexSearcher({ leaves: [{ segment }] }).search(query).hits.map(({ doc }) => doc)).toEqual([1]);
  expect(JSON.parse(segment.source(1)).body === body).toBe(true);
});

test('a file that is cut short, or from a later release, is refused by name', () => {
  const folder = mkdtempSync(join(tmpdir(), 'skerry-segment-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'one.seg');
  const bytes = segmentBytes([prepare({ id: 'a' })]);
  for (const length of [0, 20, bytes.length - 1]) {
    writeFileSync(path, bytes.subarray(0, length));
    expect(() => Segment.open({ path })).toThrow(/one\.seg is damaged/);
  }
  bytes[4] = 99;
  writeFileSync(path, bytes);
  expect(() => Segment.open({ path })).toThrow(/one\.seg has format 99/);
});

test('building, merging, searching and closing give back all their memory', () => {
  const documents = randomDocuments(new Random(1), 2000);
  const cycle = () => {
    const leaves = buildLeaves(documents, [0, 1000]);
    const { segment } = merge(leaves);
    const deletions = new Deletions(segment.maxDoc);
    deletions.add(0);
    new IndexSearcher({ leaves: [{ segment, deletions }] }).search({ type: 'prefix', field: 'body', prefix: '' });
    for (const open of [segment, ...leaves.map((leaf) => leaf.segment)]) open.close();
    return segment;
  };
  const cached = rangeCache.bytes;
  cycle();
  const before = kernels.liveAllocations();
  expect(() => cycle().findId('d1')).toThrow(withCode('closed'));
  expect([kernels.liveAllocations(), rangeCache.bytes]).toEqual([before, cached]);
});

test(`records of any bytes are stored exactly, SEED=${seed}`, () => {
  const random = new Random(seed);
  for (const alphabet of [[0], [0, 97], [0, 1, 255, 32, 101], [...Array(256).keys()]]) {
    const sources = random.list(300, 300, () => Uint8Array.from(random.list(0, 400, () => random.pick(alphabet))));
    const segment = buildSegment(sources.map((source, i) => ({ id: `${i}`, fields: [], source })));
    const stored = sources.map((_, doc) => {
      const { pointer, length } = segment.sources.record(doc);
      return heap.view(pointer, length).toString('hex');
    });
    expect(stored).toEqual(sources.map((source) => Buffer.from(source).toString('hex')));
  }
});
