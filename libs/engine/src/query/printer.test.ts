import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Oracle } from '../testing/oracle.js';
import { queryTexts } from '../testing/query-texts.js';
import { randomDocuments, TEST_SCHEMA as schema } from '../testing/random-documents.js';
import { RandomQueries } from '../testing/random-queries.js';
import { Random, testSeed } from '../testing/random.js';
import { parseQuery } from './parser.js';
import { printQuery } from './printer.js';

const parse = (text, options = {}) => parseQuery(text, { schema, allowLeadingWildcard: true, ...options });
const seed = testSeed();

function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error.name !== 'EngineError') throw error;
    return undefined;
  }
}

test.each([
  ['+Dogs title:(a -"b c"~2)^2', '+body:dogs (title:a -title:"b c"~2)^2'],
  ['prose:agreed prose:"war of worlds"', 'prose::agre prose::"war ? world"'],
  ['tag:"A b" when:{2023 TO *]', 'tag:A\\ b when:{2023-12-31T23:59:59.999Z TO *]'],
])('%s prints as %s', (text, printed) => {
  expect(printQuery(parse(text), schema)).toBe(printed);
});

test('a parsed query comes back equal', () => {
  const options = fc.record({
    operator: fc.constantFrom('or', 'and'),
    defaultFields: fc.constantFrom(['body'], ['prose', 'title^2', 'tag', 'count']),
  });
  fc.assert(
    fc.property(queryTexts, options, (text, given) => {
      const query = unlessRefused(() => parse(text, given));
      fc.pre(query !== undefined);
      expect(parse(printQuery(query, schema))).toEqual(query);
    }),
    { numRuns: 1000 },
  );
});

test(`a built query comes back with the same matches and scores (SEED=${seed})`, () => {
  const random = new Random(seed);
  const documents = randomDocuments(random, 60);
  const oracle = new Oracle(documents);
  const generator = new RandomQueries(random, documents);
  const printed = Array.from({ length: 600 }, () => generator.next(1))
    .map((query) => ({ query, text: unlessRefused(() => printQuery(query, schema)) }))
    .filter(({ text }) => text !== undefined);
  expect(printed.length).toBeGreaterThan(300);

  const scores = (query) => new Map(oracle.search(query).map(({ doc, score }) => [doc, score]));
  for (const { query, text } of printed) {
    const [before, after] = [scores(query), scores(parse(text))];
    const changed = [...before].filter(([doc, score]) => !(Math.abs(after.get(doc) - score) <= score * 1e-5));
    expect({ text, changed, total: after.size }).toEqual({ text, changed: [], total: before.size });
  }
});

test.each([
  [{ type: 'disjunctionMax', queries: [] }, /disjunctionMax/],
  [{ type: 'boolean', minimumShouldMatch: 2 }, /minimumShouldMatch/],
  [{ type: 'term', field: 'count', term: 'a' }, /long field "count"/],
])('%j has no text', (query, message) => {
  expect(() => printQuery(query, schema)).toThrow(message);
});
