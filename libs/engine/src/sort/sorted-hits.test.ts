import { describe, expect, test } from 'vitest';
import { kernels } from '../kernels/kernels.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { IndexSearcher } from '../search/index-searcher.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { Random, testSeed } from '../testing/random.js';
import { comparable, EXPRESSIONS, randomKey, sortMatches } from './testing/brute-force.js';
import { layOut, LAYOUTS, randomItems, randomMatching } from './testing/catalogue.js';

const seed = testSeed();
const items = randomItems(new Random(seed), 4200);
const ALL = { type: 'all' };
const INDEX_SORTS = [
  [{ field: 'kind' }],
  [{ field: 'kind' }, { field: 'price', reverse: true }],
  [{ field: 'kind' }, { field: 'price' }],
];

describe.each(LAYOUTS)(`%s, seed ${seed}`, (name) => {
  const random = new Random(seed + LAYOUTS.indexOf(name));
  const { searcher, matches } = layOut(name, items, random);

  test('any sort gives the hits of brute force, page after page', async () => {
    for (let round = 0; round < 18; round++) {
      const query = randomMatching(random);
      const sort = random.chance(0.15) ? random.pick(INDEX_SORTS) : random.list(1, 3, () => randomKey(random));
      const expected = sortMatches(await matches(query), sort);
      const limit = random.pick([1, 7, 60]);
      const count = random.chance(0.3);
      const why = JSON.stringify({ query, sort, limit });

      let after;
      for (let from = 0; from < 3 * limit && from <= expected.length; from += limit) {
        const { hits, total, totalExact } = await searcher.search(query, { sort, limit, after, count, scores: true });
        const page = expected.slice(from, from + limit);
        expect(
          hits.map((hit) => comparable(hit, sort)),
          why,
        ).toEqual(page.map((hit) => comparable(hit, sort)));
        expect(
          hits.map((hit) => hit.score),
          why,
        ).toEqual(page.map((hit) => hit.score));
        expect(totalExact || !count).toBe(true);
        expect(totalExact ? total === expected.length : total <= expected.length, why).toBe(true);
        after = hits.at(-1);
      }
    }
  });

  test('pages reach the missing values at the far end, and give every hit once', async () => {
    for (const sort of [
      [{ field: 'sizes' }],
      [{ field: 'rare', reverse: true }],
      [{ field: 'at', origin: { lat: 1, lon: 179 } }],
    ]) {
      const found = [];
      for (
        let hits;
        (hits = (await searcher.search(ALL, { sort, limit: 900, after: found.at(-1) })).hits).length > 0;
      ) {
        found.push(...hits);
      }
      const address = ({ place, doc }) => `${place}/${doc}`;
      expect(found.map(address)).toEqual(sortMatches(await matches(ALL), sort).map(address));
    }
  });

  test('virtual fields sort, and come with the hits', async () => {
    const query = { type: 'term', field: 'body', term: 'finch' };
    const virtualFields = { margin: 'price * 2 - stock', lifted: '_score + used', double: 'margin * 2' };
    const { hits } = await searcher.search(query, { sort: ['-double'], virtualFields });
    const expected = sortMatches(await matches(query), [{ expression: virtualFields.margin, reverse: true }]);
    expect(hits.map((hit) => hit.virtual)).toEqual(
      expected.slice(0, 10).map((match) => ({
        margin: match.sort[0],
        lifted: EXPRESSIONS[virtualFields.lifted](match),
        double: match.sort[0] * 2,
      })),
    );
  });
});

function searcherOf(definition, documents) {
  const schema = new Schema(definition);
  const prepared = documents.map((document, doc) => prepareDocument(schema, { id: `${doc}`, ...document }));
  return new IndexSearcher({ schema, leaves: buildLeaves(prepared, [0]) });
}

describe('skipping', () => {
  const fields = { time: { type: 'long' }, rank: { type: 'long' } };
  const documents = Array.from({ length: 5000 }, (_, time) => ({ time, rank: time % 3 }));
  const searcher = searcherOf({ fields }, documents);

  test.each([
    ['time', 0],
    ['-time', 4999],
    ['-_doc', 4999],
  ])('a sort by %s looks at one block', (key, doc) => {
    const { hits, total, totalExact } = searcher.search(ALL, { sort: [key], limit: 1 });
    expect(hits).toEqual([{ score: NaN, place: 0, doc, sort: [doc] }]);
    expect(totalExact).toBe(false);
    expect(total).toBeLessThanOrEqual(1024);
  });

  test('a segment that is sorted as the search is stops at once, though the first key ties', () => {
    const sort = ['rank', '-time'];
    const { hits, total } = searcherOf({ fields, indexSort: sort }, documents).search(ALL, { sort, limit: 1 });
    expect(hits[0].sort).toEqual([0, 4998]);
    expect(total).toBeLessThanOrEqual(1024);
  });

  test('a comparator that throws leaves nothing behind', () => {
    const search = (compare) => searcher.search(ALL, { sort: [{ field: 'rank', compare }], limit: 1 });
    search((a, b) => b - a);
    const before = kernels.liveAllocations();
    expect(() => search(() => JSON.parse(''))).toThrow(SyntaxError);
    expect(search((a, b) => b - a).hits[0].doc).toBe(2);
    expect(kernels.liveAllocations()).toBe(before);
  });
});
