import { afterAll, expect, test } from 'vitest';
import { automatonFor } from '../automaton/compile.js';
import { buildSegment } from '../segment/testing/build-segment.js';
import { Random, testSeed } from '../testing/random.js';
import { compareTerms, termMatcher } from '../testing/term-matchers.js';

const seed = testSeed();
const random = new Random(seed);

/** Of every length in UTF-8, and in another order there than in UTF-16. */
const LETTERS = ['\0', 'a', 'b', 'é', 'ｚ', '𐐨'];
/** Around the lengths of a sort key, a hash slot, a vector and a one-byte varint. */
const STARTS = [0, 0, 0, 6, 7, 8, 15, 16, 127, 200].map((length) => 'a'.repeat(length));
const anyTerm = () => random.pick(STARTS) + random.list(0, 5, () => random.pick(LETTERS)).join('');

const values = random.list(3000, 3000, anyTerm);
const segment = buildSegment(
  values.map((value, doc) => ({
    id: `${doc}`,
    source: '{}',
    fields: [{ name: 'tag', type: 'keyword', values: [value] }],
  })),
);
const { dictionary } = segment.field('tag');
const docFreqs = new Map();
for (const value of values) docFreqs.set(value, (docFreqs.get(value) ?? 0) + 1);
const terms = [...docFreqs.keys()].sort(compareTerms);

afterAll(() => segment.close());

test(`a dictionary is the sorted list of its terms, SEED=${seed}`, () => {
  expect([...dictionary.termsFrom('')]).toEqual(terms.map((term) => ({ term, docFreq: docFreqs.get(term) })));
  expect(terms.map((_, ordinal) => dictionary.termAt(ordinal))).toEqual(terms);
  expect(terms.map((term) => dictionary.ordinalOf(term))).toEqual([...terms.keys()]);
  for (const wanted of random.list(100, 100, anyTerm)) {
    expect(dictionary.find(wanted)?.docFreq).toBe(docFreqs.get(wanted));
    expect(dictionary.termsFrom(wanted).next().value?.term).toBe(terms.find((term) => compareTerms(term, wanted) >= 0));
  }
});

test(`a walk visits the terms that testing each one finds, SEED=${seed}`, () => {
  const queries = random.list(15, 15, () => [
    { type: 'prefix', prefix: anyTerm() },
    { type: 'wildcard', pattern: `${anyTerm()}${random.pick(['?', '*', '?*'])}${random.pick(LETTERS)}` },
    { type: 'termRange', gt: anyTerm(), lte: anyTerm() },
  ]);
  for (const query of queries.flat()) {
    const visited = [];
    dictionary.walk(
      automatonFor(query),
      (block, record) => visited.push(block.text(record)),
      () => {},
    );
    expect(visited, JSON.stringify(query)).toEqual(terms.filter(termMatcher(query)));
  }
});
