import { expect, test } from 'vitest';
import { prepareDocument } from '../schema/prepare-document.js';
import { Oracle } from './oracle.js';
import { phraseFrequency } from './phrase-frequency.js';
import { randomDocuments, TEST_SCHEMA } from './random-documents.js';
import { RandomQueries } from './random-queries.js';
import { Random } from './random.js';

test('a term scores by BM25, with a rounded length and with deleted documents in the statistics', () => {
  const bodies = [`a a ${'b '.repeat(97)}`, 'a', 'c c', ''];
  const oracle = new Oracle(bodies.map((body, id) => prepareDocument(TEST_SCHEMA, { id, body })));
  const hits = oracle.search({ type: 'term', field: 'body', term: 'a' }, { deleted: new Set([1]) });
  const score = (Math.log(1 + 1.5 / 2.5) * 2) / (2 + 1.2 * (0.25 + (0.75 * 96) / 34));
  expect(hits).toEqual([{ doc: 0, score: expect.closeTo(score, 6) }]);
});

test.each([
  ['aa', 0, 'aaa', 2],
  ['ab', 1, 'ba', 0],
  ['ab', 2, 'ba', 1 / 3],
  ['aa', 5, 'ab', 0],
  ['aa', 1, 'abaa', 1.5],
])('the phrase %s with slop %i counts in %s as %f', (phrase, slop, text, frequency) => {
  const positionsOf = (term) => [...text].flatMap((letter, position) => (letter === term ? position : []));
  const words = [...phrase].map((term, offset) => ({ term, offset, positions: positionsOf(term) }));
  expect(phraseFrequency(words, slop)).toBeCloseTo(frequency, 6);
});

test('random queries come in every type, and most of them match some documents but not all', () => {
  const random = new Random(1);
  const documents = randomDocuments(random, 200);
  const generator = new RandomQueries(random, documents);
  const queries = Array.from({ length: 500 }, () => generator.next());
  const oracle = new Oracle(documents);
  const totals = queries.map((query) => oracle.search(query).length);
  expect(new Set(queries.map((query) => query.type)).size).toBe(14);
  expect(totals.filter((total) => total > 0 && total < documents.length).length).toBeGreaterThan(300);
});
