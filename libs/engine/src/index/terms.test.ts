import { expect, test } from 'vitest';
import { Random, testSeed } from '../testing/random.js';
import { IndexWriter } from './index-writer.js';
import { MemoryDirectory } from './memory-directory.js';
import { schema } from './testing/segments.js';

const seed = testSeed();
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

async function readerOf(documents, deleted = []) {
  const writer = await IndexWriter.open(new MemoryDirectory(), { schema, threads: 0, bufferDocuments: 300 });
  await Promise.all([...documents.map((each) => writer.add(each)), ...deleted.map(({ id }) => writer.delete(id))]);
  const reader = await writer.openReader();
  await writer.rollback();
  return reader;
}

test(`terms, postings and term vectors are those of the documents (seed ${seed})`, async () => {
  const random = new Random(seed);
  // The last two are in another order as UTF-16.
  const word = () => random.pick(['a', 'a', 'a', 'é', 'ｚ', '𝐚']) + random.skewed(60);
  const documents = Array.from({ length: 700 }, (_, id) => ({ id, body: random.list(0, 12, word).join(' ') }));
  const deleted = documents.filter(() => random.chance(0.1));
  const reader = await readerOf(documents, deleted);
  expect(reader.segmentCount).toBe(3);

  const model = new Map();
  for (const { id, body } of documents) {
    for (const [position, term] of (body.match(/\S+/g) ?? []).entries()) {
      const docs = model.get(term) ?? new Map();
      model.set(term, docs.set(id, [...(docs.get(id) ?? []), position]));
    }
  }
  const terms = [...model.keys()].sort(byBytes).map((term) => ({ term, docFreq: model.get(term).size }));
  expect([...reader.terms('body')]).toEqual(terms);
  for (const from of ['0', 'a1', 'a1!', 'ｚ', '𝐛', ...random.list(9, 9, word)]) {
    expect([...reader.terms('body', { from })], from).toEqual(terms.filter(({ term }) => byBytes(term, from) >= 0));
  }

  // Each loop runs inside the one before, as a user's would.
  for (const { term } of reader.terms('body')) {
    const found = [];
    for (const posting of reader.postings('body', term)) {
      const { id, body } = reader.document(posting);
      found.push([id, posting.freq, posting.positions]);
      if (!random.chance(0.05)) continue;
      expect([...reader.postings('id', `${id}`)]).toEqual([{ ...posting, freq: 1, positions: [] }]);
      const { occurrences } = reader.termVector(posting, 'body').find((entry) => entry.term === term);
      expect(occurrences.map(({ position, start, end }) => [position, body.slice(start, end)])).toEqual(
        posting.positions.map((position) => [position, term]),
      );
    }
    const live = [...model.get(term)].filter(([id]) => !deleted.includes(documents[id]));
    expect(found).toEqual(live.map(([id, positions]) => [id, positions.length, positions]));
  }
});

test('a term vector has stems, the gaps of stop words, and offsets within each value', async () => {
  const reader = await readerOf([{ id: 'a', notes: ['The finches of', '😀 Finch'], tag: ['y', 'x'] }]);
  const [posting] = reader.postings('notes', 'finch');
  expect(posting.positions).toEqual([1, 104]);
  expect(reader.termVector(posting, 'notes')[0]).toEqual({
    term: 'finch',
    occurrences: [
      { position: 1, value: 0, start: 4, end: 11 },
      { position: 104, value: 1, start: 3, end: 8 },
    ],
  });
  expect(reader.termVector(posting, 'tag').map(({ term }) => term)).toEqual(['x', 'y']);
  expect(reader.termVector(posting, 'body')).toEqual([]);
  expect(reader.fieldNames).toEqual(['id', 'notes', 'tag']);
});

test('a field with no terms is named, and an iterator fails once its reader is closed', async () => {
  const reader = await readerOf([{ id: 'a', body: 'one two' }]);
  expect(() => reader.terms('serial')).toThrow('The field "serial" has no terms: it is long, not text or keyword.');
  expect(() => reader.postings('absent', 'x')).toThrow('the index has no such field');
  const terms = reader.terms('body');
  expect(terms.next().value).toEqual({ term: 'one', docFreq: 1 });
  reader.close();
  expect(() => terms.next()).toThrow('The reader is closed.');
});
