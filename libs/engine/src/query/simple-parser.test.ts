import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Schema } from '../schema/schema.js';
import { layoutsOf, searcherOver } from '../testing/layouts.js';
import { Random, testSeed } from '../testing/random.js';
import { parseSimpleQuery } from './simple-parser.js';
import { checkQuery } from './validate.js';

const seed = testSeed();
const types = { body: 'text', title: 'text', tag: 'keyword', year: 'long', day: 'date', place: 'geo', raw: 'stored' };
const schema = new Schema({
  fields: {
    ...Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { type }])),
    prose: { type: 'text', analyzer: 'english' },
  },
  defaultFields: ['body', 'title^2'],
});
const layout = searcherOver(schema, [
  { body: 'john doe writes C++', year: 1999, tag: 'a:b' },
  { body: 'john smith, at https://example.com/wiki/Foo_(bar)?x=1', year: 2005 },
  { body: 'smith and doe on a 5" disk, for example', title: 'Wi-Fi', day: '2024-03-05' },
  { body: 'Portland OR: year unknown, -5 degrees, use --force', prose: 'the king of theories' },
]);
const find = (text, options) => layout.ids(parseSimpleQuery(text, { schema, operator: 'and', ...options }));

test.each([
  ['', [0, 1, 2, 3]],
  ['?!', []],
  ['john AND -doe', [1]],
  ['john NOT doe', [1]],
  ['-john', [2, 3]],
  ['-"john doe" john', [1]],
  ['-(john OR disk)', [3]],
  ['smith john OR disk', [1, 2]],
  ['john AND doe OR disk', [0, 2]],
  ['(writes | disk) doe', [0, 2]],
  ['C++', [0]],
  ['https://example.com/wiki/Foo_(bar)?x=1', [1]],
  ['(https://example.com/wiki/Foo_(bar)) john', [1]],
  ['"doe john', [0]],
  ['“doe john”', []],
  ['"doe john"~2', [0]],
  ['5" disk', [2]],
  ['doe,john', [0]],
  ['((john) doe))) AND', [0]],
  ['OR', [3]],
  ['--force -5', [3]],
  ['smi* jonh~', [1]],
  ['title:wi-fi', [2]],
  ['title:(fi OR john)', [2]],
  ['tag:a:b', [0]],
  ['year:>=2000', [1]],
  ['year:* -year:1999', [1]],
  ['day:2024-03', [2]],
  ['year:unknown', [3]],
])('%s', async (text, ids) => expect(await find(text)).toEqual(ids));

test('with the operator or, signs still hold', async () => {
  expect(await find('john smith AND -doe', { operator: 'or' })).toEqual([1]);
  expect(await find('+smith portland', { operator: 'or' })).toEqual([1, 2]);
});

test.each([
  ['john sm', [1]],
  ['john sm ', []],
  ['jo smith', []],
  ['wi-f', [2]],
  ['"john sm', [1]],
  ['john -sm', [0, 1]],
  ['year:>=2000', [1]],
  ['prose:(king of', [3]],
  ['prose:theories', [3]],
])('while typing %j', async (text, ids) => expect(await find(text, { prefixLast: true })).toEqual(ids));

test('what is past a limit is left out', async () => {
  expect(await find('john doe absent', { maxClauses: 2 })).toEqual([0]);
  expect(await find('john doe absent', { maxBytes: 8 })).toEqual([0]);
  for (const unit of ['(', '-(a ', ')', '"', 'a', 'a-', '*', 'a:', 'NOT ', '\ud800', 'é,']) {
    checkQuery(parseSimpleQuery(`${unit.repeat(5000)} a*`, { schema, prefixLast: true }));
  }
});

test(`any text gives a query that can be searched for (seed ${seed})`, async () => {
  const syntax = [...'+-()"“”*~?:\\/[]{}^|!<>=,. 5é東\ud800', ' ', ' ', ' AND ', ' OR ', ' NOT ', 'john', 'the'];
  const unit = fc.oneof(
    fc.constantFrom(...syntax),
    fc.constantFrom(...syntax, ...schema.fieldNames.map((name) => ` ${name}:`)),
  );
  const texts = fc.oneof(
    { arbitrary: fc.string({ unit, maxLength: 16, size: 'max' }), weight: 5 },
    fc.string({ unit: 'binary' }),
  );
  const defaultFields = fc.constantFrom(undefined, [], ['prose', 'tag', 'year']);
  const options = fc.record({ prefixLast: fc.boolean(), operator: fc.constantFrom('and', 'or'), defaultFields });
  await fc.assert(
    fc.asyncProperty(texts, options, async (text, own) => Array.isArray(await find(text, own))),
    { seed, numRuns: 1000 },
  );
});

describe(`random logic (seed ${seed})`, () => {
  const random = new Random(seed);
  const word = () => `w${random.integer(0, 7)}`;
  const documents = random.list(150, 150, () => ({ body: random.list(1, 5, word).join(' ') }));

  function randomText(depth) {
    if (depth === 0) {
      const words = random.list(1, 2, word).join(' ');
      return { text: words.includes(' ') ? `"${words}"` : words, holds: (body) => body.includes(words) };
    }
    const [a, b, c] = random.list(3, 3, () => randomText(random.integer(0, depth - 1)));
    const [text, combine] = random.pick([
      [`${a.text} ${b.text} OR ${c.text}`, (x, y, z) => x && (y || z)],
      [`${a.text} OR ${b.text} AND ${c.text}`, (x, y, z) => x || (y && z)],
      [`${a.text} AND -${b.text} +${c.text}`, (x, y, z) => x && !y && z],
      [`NOT ${a.text} OR ${b.text}`, (x, y) => !x || y],
    ]);
    return { text: `(${text})`, holds: (body) => combine(a.holds(body), b.holds(body), c.holds(body)) };
  }

  test.each(layoutsOf(schema, documents, random))('means what it says, in $name', async (each) => {
    for (const { text, holds } of random.list(40, 40, () => randomText(2))) {
      const expected = each.live.filter(({ body }) => holds(body)).map(({ id }) => id);
      expect(await each.ids(parseSimpleQuery(text, { schema, operator: 'and' })), text).toEqual(expected);
    }
  });
});
