import { describe, expect, test } from 'vitest';
import { Schema } from '../schema/schema.js';
import { layoutsOf, searcherOver } from '../testing/layouts.js';
import { Random, testSeed } from '../testing/random.js';

const seed = testSeed();
const random = new Random(seed);
const schema = new Schema({
  fields: { body: { type: 'text' }, from: { type: 'keyword' }, to: { type: 'keyword' }, n: { type: 'long' } },
});
const documents = random.list(600, 600, (id) => ({
  // Only the last segment has "rare", so the other searchers find nothing close to it.
  body: `${random.list(1, 5, () => `word${random.skewed(40)}`).join(' ')} ${id > 590 ? 'rare' : ''}`,
  from: random.list(0, 2, () => String(random.skewed(600))),
  to: random.list(0, 3, () => String(random.skewed(600))),
  n: random.list(0, 3, () => random.skewed(600)),
}));

const sum = (scores) => scores.reduce((a, b) => a + b, 0);
const MODES = {
  max: (scores) => Math.max(...scores),
  min: (scores) => Math.min(...scores),
  sum,
  avg: (scores) => sum(scores) / scores.length,
  none: () => 0,
};

function randomJoin(depth) {
  const word = random.pick(['rare', `word${random.integer(3, 39)}`]);
  const leaf = { type: random.pick(['term', 'fuzzy']), field: 'body', term: word };
  return {
    type: 'join',
    query: depth === 0 ? leaf : { type: 'boolean', should: [leaf, randomJoin(depth - 1)] },
    from: random.pick(['from', 'n', 'id']),
    to: random.pick(['to', 'n', 'id']),
    scoreMode: random.pick(Object.keys(MODES)),
  };
}

const joins = random.list(15, 15, (index) => randomJoin(index % 3));
const layouts = layoutsOf(schema, documents, random);

describe.each(layouts)(`joins in $name (seed ${seed})`, (layout) => {
  const valuesOf = (document, field) => [...new Set([document[field]].flat().map(String))];

  async function bruteForce({ query, from, to, scoreMode }) {
    const scores = await layout.scores(query);
    const byValue = new Map();
    for (const match of layout.live.filter(({ id }) => scores.has(id))) {
      for (const value of valuesOf(match, from))
        byValue.set(value, [...(byValue.get(value) ?? []), scores.get(match.id)]);
    }
    return layout.live.flatMap((document) => {
      const joined = valuesOf(document, to).flatMap((value) => byValue.get(value) ?? []);
      return joined.length > 0 ? [[document.id, Math.fround(MODES[scoreMode](joined))]] : [];
    });
  }

  test('match and score as brute force does', async () => {
    for (const join of joins) {
      const expected = await bruteForce(join);
      const ranked = expected.toSorted((a, b) => b[1] - a[1]);
      expect([...(await layout.scores(join))], JSON.stringify(join)).toEqual(ranked);
      expect(await layout.ids({ type: 'boolean', filter: [join] })).toEqual(expected.map(([id]) => id));

      const both = { type: 'boolean', must: [join], filter: [join] };
      const { hits, total } = await layout.searcher.search(both, { limit: 2, count: true, fetch: { explain: true } });
      expect(hits.map(({ id, explanation }) => [Number(id), explanation.value])).toEqual(ranked.slice(0, 2));
      expect(total).toBe(expected.length);
    }
  });
});

test(`several searchers give the scores of one (seed ${seed})`, async () => {
  for (const join of joins) expect(await layouts[2].scores(join)).toEqual(await layouts[1].scores(join));
});

test('a join names a field that it cannot use, and its limit', async () => {
  const join = { type: 'join', query: { type: 'all' }, from: 'n', to: 'to' };
  const layout = searcherOver(schema, [{ n: Array.from({ length: 100_001 }, (_, n) => n) }]);
  await expect(layout.ids(join)).rejects.toThrow(/limit of 100000 different values/);
  await expect(layout.ids({ ...join, to: 'body' })).rejects.toThrow(
    'A join needs a keyword, long or date field, and "body" is text.',
  );
});
