import { afterAll, expect, test } from 'vitest';
import { IndexSearcher } from '../search/index-searcher.js';
import { checkIndex } from './check-index.js';
import { IndexReader } from './index-reader.js';
import { IndexWriter } from './index-writer.js';
import { listCommits } from './list-commits.js';
import { MemoryDirectory } from './memory-directory.js';

const all = { type: 'all' };
const writer = await IndexWriter.open(new MemoryDirectory(), { threads: 0 });
await writer.add({ id: 'a' });
const reader = await writer.openReader();
const searcher = new IndexSearcher(reader);
afterAll(() => Promise.all([reader.close(), writer.rollback()]));

test.each([
  ['a path for a writer', () => IndexWriter.open('books'), 'a DiskDirectory or a MemoryDirectory, not "books"'],
  ['a path for a reader', () => IndexReader.open('books'), 'a DiskDirectory'],
  ['a path to check', () => checkIndex('books'), 'a DiskDirectory'],
  ['a path to list', () => listCommits('books'), 'a DiskDirectory'],
  ['a reader that was not awaited', () => new IndexSearcher(Promise.resolve(reader)), 'needs an IndexReader'],
  ['a number of hits', () => searcher.search(all, 20), 'must be an object, not 20'],
  ['an offset', () => searcher.search(all, { after: 10 }), '"after" must be a hit'],
  ['a hit with no score', () => searcher.search(all, { after: { score: NaN, place: 0, doc: 0 } }), 'the same sort'],
  ['a term object', () => searcher.docFreq({ field: 'id', term: 'a' }), 'A field must be a string'],
  ['a doc number', () => reader.document(0), 'with a "place" and a "doc", not 0'],
  ['a bare list of fields', () => reader.get('a', ['id']), 'must be an object, not an array'],
  ['one field', () => reader.get('a', { fields: 'id' }), '"fields" must be an array of strings'],
  ['a number for a term', () => reader.postings('id', 1), 'A term must be a string'],
  ['a directory to add', () => writer.addIndexes([new MemoryDirectory()]), 'an array of IndexReaders'],
  ['text for user data', () => writer.commit({ userData: 'ab' }), '"userData" must be an object'],
  ['a late index sort', () => writer.extendSchema({ indexSort: ['id'] }), 'only when a writer is opened'],
])('%s is refused in plain words', async (_, call, message) => {
  const refusal = { name: 'EngineError', message: expect.stringContaining(message) };
  await expect(Promise.resolve().then(call)).rejects.toMatchObject(refusal);
});
