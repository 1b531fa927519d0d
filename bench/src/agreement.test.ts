import { expect, it } from 'vitest';
import { checkAgreement } from './agreement.js';

const lucene = { total: 20, scores: [2, 1] };
const check = (query, skerry) => () => checkAgreement([{ kind: 'any', query }], [{ ...lucene, ...skerry }], [lucene]);

it('accepts scores within 0.1%, and any scores of a fuzzy query', () => {
  expect(check('a', { scores: [2.001, 1] })).not.toThrow();
  expect(check('a~1', { scores: [5, 4] })).not.toThrow();
});

it.each([
  ['a~1', { total: 21 }, 'a~1: counts 21, Lucene 20'],
  ['a~1', { scores: [2] }, 'has 1 hits, Lucene 2'],
  ['"a b"~1', { scores: [2, 1.01] }, 'scores 1.01 at rank 2, Lucene 1'],
  ['a', { scores: [null, 1] }, 'scores null at rank 1, Lucene 2'],
])('refuses %s answered with %j', (query, skerry, message) => {
  expect(check(query, skerry)).toThrow(message);
});
