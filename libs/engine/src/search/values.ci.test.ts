import { beforeAll, describe, expect, test } from 'vitest';
import { valueOfDoc } from '../expression/leaf-values.js';
import { randomExpression } from '../expression/testing/random-expressions.js';
import { DistanceValues } from '../geo/distance-values.js';
import { randomGeoQuery, randomPoint } from '../geo/testing/random-geo.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { Random, testSeed } from '../testing/random.js';
import { runLucene } from '../testing/run-lucene.js';
import { IndexSearcher } from './index-searcher.js';

const seed = testSeed(1);
const random = new Random(seed);
const types = { body: 'text', from: 'keyword', to: 'keyword', n: 'long', x: 'double', place: 'geo' };
const schema = new Schema({
  fields: Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }])),
});
const documents = random.list(3000, 3000, (id) => ({
  id,
  body: random.list(1, 8, () => `w${random.skewed(60)}`).join(' '),
  from: random.list(0, 3, () => `k${random.skewed(2000)}`),
  to: `k${random.integer(0, 2000)}`,
  n: random.chance(0.9) ? random.integer(-5, 500) : undefined,
  x: random.chance(0.9) ? random.integer(-100, 1000) / 7 : undefined,
  place: random.list(0, 2, () => randomPoint(random)),
}));

const term = () => ({ type: 'term', field: 'body', term: `w${random.integer(8, 50)}` });
const FUNCTIONS = [
  'exp',
  'ln',
  'log10',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
];
const expressions = [
  ...random.list(80, 80, () => `min(1e30, ${randomExpression(random, ['n', 'x', '_score']).text})`),
  ...FUNCTIONS.map((name) => `abs(${name}(x / 101 + 0.001))`),
  'pow(n, 0.3) + logn(2, n + 7) + atan2(x, n) + 4',
  'haversin(x / 2, n / 3, 59.9, 10.7)',
  '0x1F + 017 + 30. + .5 + 1e2',
  '(n << 33) / 1e9 + (n >> 1) + (n >>> 60) + (~n & 255)',
  'n > 100 && x < 50 || !(n % 3 == 0) ? 1 + 2 * 3 : n & 3 | 8 ^ 2',
];
const cases = {
  shapes: random.list(150, 150, () => randomGeoQuery(random, 'place', true)),
  expressions: expressions.map((expression) => ({ type: 'functionScore', query: term(), expression })),
  joins: random.list(24, 24, () => ({
    type: 'join',
    query: term(),
    from: 'from',
    to: 'to',
    scoreMode: random.pick(['max', 'min', 'avg', 'sum']),
  })),
  nearest: random.list(10, 10, () => ({ type: 'nearest', ...randomPoint(random) })),
};

describe(`against Lucene (SEED=${seed})`, () => {
  const leaves = buildLeaves(
    documents.map((document) => prepareDocument(schema, document)),
    [0],
  );
  const searcher = new IndexSearcher({ schema, leaves });
  const answers = new Map();

  beforeAll(() => {
    const queries = Object.values(cases).flat();
    const lines = runLucene(new URL('../testing/LuceneValues.java', import.meta.url), { documents, queries });
    queries.forEach((query, index) => answers.set(query, lines[index]));
  }, 300_000);

  test.each(['shapes', 'expressions', 'joins'])('%s have its matches and scores', (kind) => {
    expect(cases[kind].filter((query) => answers.get(query).length > 0).length).toBeGreaterThan(cases[kind].length / 2);
    for (const query of cases[kind]) {
      const scores = new Map(searcher.search(query, { limit: Infinity }).hits.map(({ doc, score }) => [doc, score]));
      const differing = answers
        .get(query)
        .filter(([doc, score]) => !(Math.abs(scores.get(doc) - score) <= score * 1e-5));
      expect([scores.size, differing], JSON.stringify(query)).toEqual([answers.get(query).length, []]);
    }
  });

  // Lucene's trigonometry is rounded to about 40 cm.
  test('the nearest documents have its distances', () => {
    for (const query of cases.nearest) {
      const source = new DistanceValues('place', query);
      const distances = documents.map((_, doc) => valueOfDoc(source, leaves[0].segment, doc, 0));
      const nearest = distances.toSorted((a, b) => a - b);
      for (const [rank, [doc, meters]] of answers.get(query).entries()) {
        expect(distances[doc]).toBeCloseTo(meters, 0);
        expect(nearest[rank]).toBeCloseTo(meters, 0);
      }
    }
  });
});
