import { expect, test } from 'vitest';
import { randomDocuments } from '../testing/random-documents.js';
import { RandomQueries } from '../testing/random-queries.js';
import { Random, testSeed } from '../testing/random.js';
import { checkQuery } from './validate.js';

const seed = testSeed();

test(`queries of every type pass (SEED=${seed})`, () => {
  const random = new Random(seed);
  const generator = new RandomQueries(random, randomDocuments(random, 20));
  for (let i = 0; i < 500; i++) expect(() => checkQuery(generator.next())).not.toThrow();
});

test.each([
  [null, /must be an object/],
  [{ type: 'toString' }, /no query type "toString"/],
  [{ type: 'term', field: 'a' }, /needs "term"/],
  [{ type: 'term', field: 'a', term: 1 }, /"term".*a string/],
  [{ type: 'all', bost: 2 }, /"bost"/],
  [{ type: 'all', boost: -1 }, /"boost"/],
  [{ type: 'all', boost: 1e39 }, /"boost"/],
  [{ type: 'fuzzy', field: 'a', term: 'b', maxEdits: 3 }, /"maxEdits".*0 to 2/],
  [{ type: 'phrase', field: 'a', terms: [] }, /"terms"/],
  [{ type: 'phrase', field: 'a', terms: ['b', 'c'], positions: [1, 1] }, /ascending/],
  [{ type: 'phrase', field: 'a', terms: ['b', 'c'], positions: [0] }, /as many/],
  [{ type: 'range', field: 'a', gt: NaN }, /"gt"/],
  [{ type: 'termRange', field: 'a', lt: 'b', lte: 'c' }, /both/],
  [{ type: 'disjunctionMax', queries: [], tieBreaker: 2 }, /"tieBreaker"/],
  [{ type: 'boolean', must: [{ type: 'constantScore', query: { type: 'exists' } }] }, /exists query needs "field"/],
])('%j is refused', (query, message) => {
  expect(() => checkQuery(query)).toThrow(
    expect.objectContaining({ code: 'invalid-query', message: expect.stringMatching(message) }),
  );
});

test('a query that holds itself is refused', () => {
  const query = { type: 'boolean', must: [] };
  query.must.push(query);
  expect(() => checkQuery(query)).toThrow(expect.objectContaining({ code: 'too-complex' }));
});
