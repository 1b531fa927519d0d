import { describe, expect, test } from 'vitest';
import { rangeCache, setCacheLimit } from '../codec/range-cache.js';
import { LocalSearcher } from '../multi/local-searcher.js';
import { MultiSearcher } from '../multi/multi-searcher.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { Segment } from '../segment/segment.js';
import { buildLeaves, segmentBytes } from '../segment/testing/build-segment.js';
import { CATALOGUE, randomItems } from '../sort/testing/catalogue.js';
import { Random, testSeed } from '../testing/random.js';
import { SearchPool } from '../threads/search-pool.js';
import { IndexSearcher } from './index-searcher.js';

const seed = testSeed();
const schema = new Schema(CATALOGUE);
const documents = randomItems(new Random(seed), 400).map(({ values, ...rest }) =>
  prepareDocument(schema, { ...rest, ...values }),
);
const FINCH = { type: 'term', field: 'body', term: 'finch' };
const origin = { lat: 0, lon: 0 };

describe('a request that cannot work is refused by name, though nothing matches', () => {
  const empty = () => new LocalSearcher({ schema, leaves: [] });
  const searchers = [empty(), new MultiSearcher([empty(), empty()])];

  test.each([
    [{ sort: ['prise'] }, 'There is no field "prise". Did you mean "price"?'],
    [{ sort: ['-body'] }, '"body" is text'],
    [{ sort: 'price' }, 'A sort must be an array'],
    [{ passTimeMs: -1 }, '"passTimeMs" must be a whole number'],
    [{ sort: [null] }, 'A sort key must be an object'],
    [{ sort: [{}] }, 'needs a "field" or an "expression"'],
    [{ sort: [{ field: 'price', descending: true }] }, 'unknown key "descending"'],
    [{ sort: [{ field: 'price', missing: 'middle' }] }, '"missing" must be one of "first", "last"'],
    [{ sort: [{ field: 'price', locale: 'sv' }] }, 'a double field, which takes no "locale"'],
    [{ sort: [{ field: 'kind', locale: 'not a locale' }] }, 'unknown locale "not a locale"'],
    [{ sort: [{ field: 'tags', locale: 'sv', selector: 'middleMin' }] }, '"selector" can only be'],
    [{ sort: [{ field: '_score', missing: 'first' }] }, 'takes no "missing"'],
    [{ sort: ['at'] }, 'needs an "origin"'],
    [{ sort: [{ field: 'price', origin }] }, 'takes no "origin"'],
    [{ sort: [{ expression: 'prise * 2' }] }, 'Invalid reference "prise"'],
    [{ sort: Array(33).fill('price') }, 'the limit is 32'],
    [
      { sort: ['price'], after: { score: 1, place: 0, doc: 0 } },
      '"after" must be a hit from a search with the same sort',
    ],
    [{ sort: ['stock'], after: { place: 0, doc: 0, sort: [1.5] } }, '1.5, which is not a long value'],
    [{ facets: { knd: {} } }, 'There is no field "knd"'],
    [{ facets: { at: {} } }, '"at" is geo'],
    [{ facets: { kind: null } }, 'The facet "kind" must be an object'],
    [{ facets: { kind: { limit: -1 } } }, '"limit" must be a whole number'],
    [{ facets: { kind: { labels: ['a'], limit: 1 } } }, 'both "labels" and "limit"'],
    [{ facets: { kind: { labels: [1] } } }, '1, which is not a keyword value'],
    [{ facets: { kind: { after: 'a' } } }, '"order" must be "label"'],
    [{ facets: { price: { path: [] } } }, '"price" is double'],
    [{ facets: { kind: { ranges: [] } } }, '"kind" is keyword'],
    [{ facets: { price: { ranges: [{ gt: 1 }] } } }, 'a range with no "label"'],
    [{ facets: { added: { ranges: [{ label: 'x', gt: 'soon' }] } } }, '"soon", which is not an ISO 8601 date'],
    [{ facets: { v: {} }, virtualFields: { v: '1' } }, '"v" is virtual'],
    [{ drillDown: [{ field: 'kind' }] }, 'exactly one of'],
    [{ drillDown: [{ field: 'knd', query: FINCH }] }, 'There is no field "knd"'],
    [{ drillDown: [{ field: 'used', value: 'yes' }] }, 'not a boolean value'],
    [{ drillDown: [{ field: 'v', range: { gt: 1 } }], virtualFields: { v: '_score' } }, 'cannot use "_score"'],
    [{ drillDown: [null] }, 'A drill-down must be an object'],
    [{ group: { field: 'price' } }, 'Grouping needs a keyword field, and "price" is double.'],
    [{ group: { field: 'kind', sort: ['nothing'] } }, 'There is no field "nothing"'],
    [{ group: { field: 'kind' }, after: { score: 1, place: 0, doc: 0 } }, 'cannot have an "after"'],
    [{ children: {} }, 'one "toParent" clause, and this has 0'],
  ])('%j', async (request, message) => {
    for (const searcher of searchers) {
      await expect(searcher.search({ type: 'none' }, request)).rejects.toMatchObject({
        name: 'EngineError',
        message: expect.stringContaining(message),
      });
    }
  });
});

const EVERYTHING = {
  sort: ['-sizes', { field: 'tags', locale: 'sv' }, { field: 'at', origin }],
  virtualFields: { twice: 'price * 2' },
  facets: { author: {}, shelf: { path: ['a'] }, sizes: {}, twice: { ranges: [{ label: 'dear', gt: 100 }] } },
  drillDown: [{ field: 'used', value: false }],
  group: { field: 'author', hitLimit: 2, countGroups: true },
  fetch: { fields: ['author'] },
};

describe(`seed ${seed}`, () => {
  const sources = [documents.slice(0, 150), documents.slice(150)].map((part) => ({ bytes: segmentBytes(part) }));
  const local = new LocalSearcher({ schema, leaves: sources.map((source) => ({ segment: Segment.open(source) })) });

  test('a search that is split over threads gives the same answer, but cannot take a function', async () => {
    await using pool = new SearchPool({ threads: 2, splitDocuments: 1 });
    const threaded = await pool.open({ schema, segments: sources.map((source) => ({ source })) });
    expect(await threaded.search(FINCH, EVERYTHING)).toEqual(await local.search(FINCH, EVERYTHING));
    await expect(threaded.search(FINCH, { sort: [{ field: 'kind', compare: () => 0 }] })).rejects.toMatchObject({
      code: 'invalid-argument',
      message: expect.stringContaining('"compare"'),
    });
  });

  test('the answer is the same when the cache keeps nothing', async () => {
    const expected = await local.search(FINCH, EVERYTHING);
    const { limit } = rangeCache;
    setCacheLimit(0);
    try {
      const leaves = sources.map((source) => ({ segment: Segment.open(source) }));
      expect(await new LocalSearcher({ schema, leaves }).search(FINCH, EVERYTHING)).toEqual(expected);
    } finally {
      setCacheLimit(limit);
    }
  });

  test('a collector is given every live match in index order, until it gives false', () => {
    const searcher = new IndexSearcher({
      schema,
      leaves: buildLeaves(documents, [0, 150], new Set([...Array(70).keys()])),
    });
    const filter = { type: 'term', field: 'kind', term: 'k0' };
    const { hits } = searcher.search(FINCH, { filter, limit: Infinity });
    const all = [];
    searcher.collect(FINCH, (hit) => all.push(hit), { filter });
    expect(all).toEqual(hits.sort((a, b) => a.place - b.place || a.doc - b.doc));

    const first = [];
    searcher.collect(FINCH, (hit) => first.push(hit) < 2, { filter, scores: false });
    expect(first).toEqual(all.slice(0, 2).map((hit) => ({ ...hit, score: NaN })));
  });
});

describe('a time limit', () => {
  const leaves = buildLeaves(documents, [0, 200]);
  const [whole, first] = [leaves, leaves.slice(0, 1)].map((own) => new IndexSearcher({ schema, leaves: own }));
  const query = { type: 'constantScore', query: FINCH };
  const requests = [
    { limit: 400, count: true },
    { limit: 0, count: true, filter: { type: 'exists', field: 'price' } },
    { limit: 400, sort: ['price'], scores: true, facets: { kind: {} } },
    { group: { field: 'kind' } },
  ];

  test.each(requests)('that is not reached changes nothing of %j', (request) => {
    expect(whole.search(query, { ...request, passTimeMs: 1e9 })).toEqual(whole.search(query, request));
  });

  test.each(requests)('of 0 leaves %j what the first window has', (request) => {
    const stopped = whole.search(query, { ...request, passTimeMs: 0 });
    expect(stopped).toEqual({ ...first.search(query, request), totalExact: false, stoppedEarly: true });
    expect(stopped.total).toBeGreaterThan(0);
  });

  test('that one part reaches shows in the whole', async () => {
    const parts = [leaves, []].map((own) => new LocalSearcher({ schema, leaves: own }));
    expect(await new MultiSearcher(parts).search(query, { passTimeMs: 0 })).toMatchObject({ stoppedEarly: true });
  });
});
