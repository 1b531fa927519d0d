import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EngineError } from '../errors.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { buildSegment } from '../segment/testing/build-segment.js';
import { layoutsOf } from '../testing/layouts.js';
import { Random, testSeed } from '../testing/random.js';
import { Expressions } from './expression.js';
import { valueOfDoc } from './leaf-values.js';
import { randomExpression } from './testing/random-expressions.js';

const seed = testSeed();
const types = {
  n: 'long',
  x: 'double',
  day: 'date',
  on: 'boolean',
  'a.b': 'long',
  'unit price': 'double',
  place: 'geo',
  body: 'text',
};
const schema = new Schema({
  fields: Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }])),
});

describe('the language', () => {
  const document = { id: 1, n: [9, 7], x: -2.5, day: '1970-01-02', on: true, a: { b: 3 }, place: [0, 1] };
  const segment = buildSegment([prepareDocument(schema, document)]);
  const valueOf = (text, virtualFields) =>
    valueOfDoc(new Expressions(schema, virtualFields).compile(text), segment, 0, 1.5);
  const ofOne = [
    'abs',
    'ceil',
    'floor',
    'sqrt',
    'exp',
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
    'atanh',
  ];

  test.each([
    ['30. + .5 + 1e3 + 0x1F + 010', 1069.5],
    ['1 + 2 * 3 - 8 / 4 % 3', 5],
    ['n + x + day + on + a.b + _score', 7 - 2.5 + 86_400_000 + 1 + 3 + 1.5],
    [`doc['unit price'] + doc["n"]`, 7],
    ['on?.5:2', 0.5],
    ['0 ? 1 : 0 / 0 ? 2 : 3', 3],
    ['(0.5 && 2) + (0 || 0) * 10 + !0 * 100 + !0.5', 101],
    ['(1 << 40) + (-8 >> 1) + (-1 >>> 60) + ~5', 2 ** 40 - 4 + 15 - 6],
    ['ln(exp(2)) + logn(2, 8) + pow(2, 10) + acosh(1) + atan2(1, 0)', 1029 + Math.PI / 2],
    ['haversin(0, 0, 0, 90)', (6371.0087714 * Math.PI) / 2],
    ['floor(distance(place, 0, 0))', 111_195],
    ...ofOne.map((name) => [`${name}(0.3)`, Math[name](0.3)]),
  ])('%s', (text, value) => expect(valueOf(text)).toBeCloseTo(value, 9));

  test.each([
    ['', /Could not parse.*Expected a value/],
    ['1 +', /Could not parse the expression "1 \+"/],
    ['1; 2', /Unexpected ";"/],
    ['(1, 2)', /Unclosed/],
    ['max(1 2)', /Expected ","/],
    ['max(1)', /takes 2 arguments, not 1/],
    ['constructor(1)', /no function "constructor"/],
    ['"a"', /cannot hold a string/],
    ['2 ** 3', /operator "\*\*"/],
    ['n[0]', /needs a name/],
    ['dya', /Invalid reference "dya".*Did you mean "day"/],
    ['body', /"body": it is text/],
    ['distance(n, 0, 0)', /not a geo field/],
    [`${'('.repeat(65)}1${')'.repeat(65)}`, /limit of 64 levels/],
    [`${'-'.repeat(9000)}1`, /limit of 64 levels/],
    [`${'1?1:'.repeat(4000)}1`, /limit of 64 levels/],
    [`${'1+'.repeat(8000)}1`, /limit of 1024/],
    [' '.repeat(20_000), /limit of 16384/],
  ])('refusal %#', (text, message) => expect(() => valueOf(text)).toThrow(message));

  test('a virtual field uses earlier ones, each worked out once', () => {
    const doubling = Array.from({ length: 100 }, (_, i) => [`v${i + 1}`, `v${i} + v${i}`]);
    expect(valueOf('v100', { v0: 'n', ...Object.fromEntries(doubling) })).toBe(7 * 2 ** 100);
    expect(() => valueOf('1', { v: 'v' })).toThrow(/field "v" is wrong. Invalid reference "v"/);
    expect(() => valueOf('1', { v: 'w', w: '1' })).toThrow(/only those before it/);
    expect(() => valueOf('1', { n: '1' })).toThrow(/already in use/);
  });

  test(`any text gives a number or an error of the engine's (seed ${seed})`, () => {
    const unit = fc.constantFrom(...'n1.0x()[]?:,+-!<&"\' e', 'max(', 'doc', 'this');
    const isHandled = (text) => {
      try {
        return typeof valueOf(text) === 'number';
      } catch (error) {
        return error instanceof EngineError && !/Cannot read|is not a function/.test(error.message);
      }
    };
    fc.assert(fc.property(fc.string({ unit, maxLength: 8 }), isHandled), { seed, numRuns: 2000 });
  });
});

describe.each(
  (() => {
    const random = new Random(seed);
    const documents = random.list(1500, 1500, (id) => ({
      n: id < 1024 ? [random.integer(-5, 300)] : random.list(0, 2, () => random.integer(-1e10, 1e10)),
      x: id < 1350 ? random.list(0, 1, () => random.integer(-100, 1000) / 7) : [],
      body: random.list(1, 6, () => `w${random.skewed(12)}`).join(' '),
    }));
    return layoutsOf(schema, documents, random);
  })(),
)(`random expressions in $name (seed ${seed})`, (layout) => {
  const random = new Random(seed);
  const least = (values) => (values.length > 0 ? Math.min(...values) : 0);
  const term = (word) => ({ type: 'term', field: 'body', term: word });
  const byRank = (scores) => [...scores].sort((a, b) => b[1] - a[1] || a[0] - b[0]);

  test('score, and drop what is under the minimum', async () => {
    const [inner, other] = await Promise.all([layout.scores(term('w1')), layout.scores(term('w3'))]);
    for (let round = 0; round < 20; round++) {
      const virtual = randomExpression(random, ['n', 'x', '_score'], 2);
      const { text, valueFor } = randomExpression(random, ['n', 'x', 'v', '_score']);
      const minScore = random.pick([undefined, 1]);
      const expected = new Map();
      for (const { id, n, x } of layout.live.filter(({ id }) => inner.has(id))) {
        const variables = { n: least(n), x: least(x), _score: inner.get(id) };
        const value = valueFor({ ...variables, v: virtual.valueFor(variables) });
        const score = value > 0 ? Math.fround(Math.min(value, 3.4028234e38)) : 0;
        if (score >= (minScore ?? 0)) expected.set(id, Math.fround(score / 2));
      }
      const query = {
        type: 'functionScore',
        query: term('w1'),
        expression: text,
        virtualFields: { v: virtual.text },
        minScore,
        boost: 0.5,
      };
      expect([...(await layout.scores(query))], text).toEqual(byRank(expected));
      expect((await layout.searcher.search(query, { limit: 0, count: true })).total).toBe(expected.size);
      expect(await layout.ids({ type: 'boolean', filter: [query] })).toEqual([...expected.keys()]);

      const sums = [...other].map(([id, score]) => [id, Math.fround(score + (expected.get(id) ?? 0))]);
      const beside = { type: 'boolean', must: [term('w3')], should: [query] };
      const { hits } = await layout.searcher.search(beside, { limit: 5, fetch: { explain: true } });
      expect(hits.map(({ id, explanation }) => [Number(id), explanation.value])).toEqual(byRank(sums).slice(0, 5));
    }
  });

  test('pick documents by range', async () => {
    for (let round = 0; round < 20; round++) {
      const { text, valueFor } = randomExpression(random, ['n', 'x']);
      const [bounds, isWithin] = random.pick([
        [{ lt: 0 }, (value) => value < 0],
        [{ gt: 0, lte: 7 }, (value) => value > 0 && value <= 7],
        [{ gte: 0 }, (value) => value >= 0],
      ]);
      const expected = layout.live.filter(({ n, x }) => isWithin(valueFor({ n: least(n), x: least(x) })));
      expect(await layout.ids({ type: 'expressionRange', expression: text, ...bounds }), text).toEqual(
        expected.map(({ id }) => id),
      );
    }
  });
});
