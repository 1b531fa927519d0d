import { describe, expect, test } from 'vitest';
import { rangeCache } from '../codec/range-cache.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { Oracle } from '../testing/oracle.js';
import { randomDeletions, randomDocuments, TEST_SCHEMA } from '../testing/random-documents.js';
import { RandomQueries } from '../testing/random-queries.js';
import { Random, testSeed } from '../testing/random.js';
import { IndexSearcher } from './index-searcher.js';

const seed = testSeed();
const term = (text, field = 'body') => ({ type: 'term', field, term: text });
const leavesOf = (...documents) =>
  buildLeaves(
    documents.map((document, id) => prepareDocument(TEST_SCHEMA, { id, ...document })),
    [0],
  );
const docsOf = (leaves, query) =>
  new IndexSearcher({ leaves })
    .search(query)
    .hits.map(({ doc }) => doc)
    .sort();

describe('spans and multi-phrases', () => {
  const leaves = leavesOf(
    { body: 'red fox runs', title: 'adjective noun verb' },
    { body: 'fox is red', title: 'noun verb adjective' },
    { body: 'a red old fox' },
    { body: 'they fox us', title: 'pronoun verb pronoun' },
  );
  const near = (options) => ({ type: 'spanNear', clauses: [term('red'), term('fox')], ...options });
  const verb = { type: 'spanFieldMask', field: 'body', query: term('verb', 'title') };

  test.each([
    [near(), [0]],
    [near({ slop: 1 }), [0, 2]],
    [near({ slop: 1, ordered: false }), [0, 1, 2]],
    [{ type: 'spanFirst', query: { type: 'spanOr', clauses: [term('fox'), term('a')] }, end: 1 }, [1, 2]],
    [{ type: 'spanNot', include: near({ slop: 1 }), exclude: term('old') }, [0]],
    [{ type: 'spanNot', include: term('fox'), exclude: term('red'), before: 1 }, [1, 2, 3]],
    [{ type: 'spanNot', include: term('fox'), exclude: verb }, [0, 1, 2]],
    [{ type: 'multiPhrase', field: 'body', terms: [['red', 'old', 'absent'], ['fox']] }, [0, 2]],
    [
      {
        type: 'multiPhrase',
        field: 'body',
        terms: [
          ['red', 'fox'],
          ['fox', 'they'],
        ],
        slop: 1,
      },
      [0, 2],
    ],
  ])('%j', (query, docs) => {
    expect(docsOf(leaves, query)).toEqual(docs);
    const searcher = new IndexSearcher({ leaves });
    const [hit] = searcher.search(query).hits;
    expect(searcher.explain(query, hit).value).toBe(hit.score);
  });

  test('refuses clauses of two fields, and names both', () => {
    const mixed = { type: 'spanOr', clauses: [term('fox'), term('verb', 'title')] };
    expect(() => docsOf(leaves, mixed)).toThrow(/"body" and "title"/);
  });
});

test('a collated range follows the locale', () => {
  const leaves = leavesOf({ tag: 'apa' }, { tag: 'äpple' }, { tag: 'zebra' });
  const range = { type: 'termRange', field: 'tag', gte: 'a', lt: 'c' };
  expect(docsOf(leaves, { ...range, locale: 'de' })).toEqual([0, 1]);
  expect(docsOf(leaves, { ...range, locale: 'sv' })).toEqual([0]);
  expect(() => docsOf(leaves, { ...range, locale: 'no such' })).toThrow(/"locale"/);
});

describe("a user's similarity", () => {
  const leaves = leavesOf({ body: 'wind wind rain' }, { body: 'wind' }, { body: 'rain' });
  const searcherWith = (similarity) => new IndexSearcher({ leaves }, { similarities: { body: similarity } });

  test('is given the statistics, the frequency and the length', () => {
    const searcher = searcherWith(
      ({ boost, docFreqs, docCount }) =>
        (f, length) =>
          boost * 1e4 + docFreqs[0] * 1000 + docCount * 100 + f * 10 + length,
    );
    expect(searcher.search({ ...term('wind'), boost: 5 }).hits.map(({ score }) => score)).toEqual([52_323, 52_311]);
  });

  test('may not give a negative score, or search', () => {
    expect(() => searcherWith(() => () => -2).search(term('wind'))).toThrow(/gave -2/);
    const searcher = searcherWith(() => () => searcher.count(term('rain')));
    expect(() => searcher.search(term('wind'))).toThrow(/inside another search/);
    expect(searcher.count(term('rain'))).toBe(2);
  });
});

describe(`on random documents, SEED=${seed}`, () => {
  const random = new Random(seed);
  const isChild = Array.from({ length: 2000 }, (_, doc) => doc !== 899 && doc !== 1999 && random.chance(0.7));
  const documents = randomDocuments(random, isChild.length).map((document, doc) =>
    isChild[doc]
      ? { ...document, fields: [...document.fields, { name: '_child', type: 'boolean', values: [1n] }] }
      : document,
  );
  const starts = [0, 900];
  const deleted = randomDeletions(random, documents.length);
  const leaves = buildLeaves(documents, starts, deleted);
  const searcher = new IndexSearcher({ leaves });
  const oracle = new Oracle(documents);
  const queries = new RandomQueries(random, documents);
  const all = (query, on = searcher) =>
    on.search(query, { limit: Infinity }).hits.map(({ place, doc, score }) => ({ doc: starts[place] + doc, score }));
  const ranked = (hits) =>
    hits.filter(({ doc }) => !deleted.has(doc)).sort((a, b) => b.score - a.score || a.doc - b.doc);
  const parentOf = (doc) => isChild.indexOf(false, doc);

  test('block joins equal joining the matches by hand', () => {
    const sum = (scores) => scores.reduce((a, b) => a + b);
    const modes = {
      none: () => 0,
      max: (s) => Math.max(...s),
      min: (s) => Math.min(...s),
      sum,
      avg: (s) => sum(s) / s.length,
    };
    for (let round = 0; round < 50; round++) {
      const query = queries.next(1);
      const matches = oracle.search(query, { deleted });
      const scoreMode = random.pick(Object.keys(modes));
      const families = new Map();
      for (const { doc, score } of matches)
        if (isChild[doc]) families.set(parentOf(doc), [...(families.get(parentOf(doc)) ?? []), score]);
      const parents = ranked(
        [...families].map(([doc, scores]) => ({ doc, score: Math.fround(modes[scoreMode](scores)) })),
      );
      const toParent = { type: 'toParent', query, scoreMode };
      expect(all(toParent), `round ${round}`).toEqual(parents);
      for (const hit of searcher.search(toParent, { limit: 1 }).hits)
        expect(searcher.explain(toParent, hit).value).toBe(parents[0].score);

      const scores = new Map(matches.map(({ doc, score }) => [doc, score]));
      const children = [...isChild.keys()].filter((doc) => isChild[doc] && scores.has(parentOf(doc)));
      expect(all({ type: 'toChild', query }), `round ${round}`).toEqual(
        ranked(children.map((doc) => ({ doc, score: scores.get(parentOf(doc)) }))),
      );
    }
  });

  test('a rewritten query has no patterns, and the same hits', () => {
    for (let round = 0; round < 100; round++) {
      const query = queries.next();
      const rewritten = searcher.rewrite(query);
      expect(JSON.stringify(rewritten, (key, value) => (typeof value === 'bigint' ? 0 : value))).not.toMatch(
        /"type":"(prefix|wildcard|regexp|fuzzy|termRange)"/,
      );
      expect(all(rewritten), `round ${round}`).toEqual(all(query));
    }
  });

  test('pruning loses nothing, whatever the similarity and however far apart the boosts', () => {
    const similarities = [
      { type: 'classic' },
      ...[0, 0.3, 5].flatMap((k1) => [0, 0.2, 1].map((b) => ({ type: 'bm25', k1, b }))),
    ];
    for (const similarity of similarities) {
      const other = new IndexSearcher({
        leaves,
        schema: new Schema({ fields: { body: { type: 'text', similarity } } }),
      });
      for (let round = 0; round < 20; round++) {
        const should = [queries.next(1), queries.next(1), { ...queries.ofType('term'), boost: random.pick([1, 1e18]) }];
        const query = { type: 'boolean', should };
        expect(other.search(query, { limit: 3 }).hits).toEqual(
          other.search(query, { limit: Infinity }).hits.slice(0, 3),
        );
      }
    }
  });

  test('a filter is cached when it comes again, and docFreq counts deleted documents', () => {
    const filter = { type: 'range', field: 'count', gte: 3, lt: 77.25 };
    const expected = oracle.search(filter, { deleted }).length;
    const sizes = [0, 1, 2].map(() => {
      expect(searcher.count({ type: 'all' }, { filter })).toBe(expected);
      return rangeCache.bytes;
    });
    expect([sizes[1] > sizes[0], sizes[2]]).toEqual([true, sizes[1]]);
    const wanted = random.list(20, 20, () => queries.ofType('term'));
    expect(searcher.docFreqs(wanted)).toEqual(wanted.map((query) => oracle.search(query).length));
  });
});
