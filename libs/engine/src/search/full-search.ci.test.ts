import { expect, test } from 'vitest';
import { parseQuery } from '../query/parser.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { CATALOGUE, randomItems } from '../sort/testing/catalogue.js';
import { Random, testSeed } from '../testing/random.js';
import { runLucene } from '../testing/run-lucene.js';
import { IndexSearcher } from './index-searcher.js';

const seed = testSeed(1);
const random = new Random(seed);
const schema = new Schema(CATALOGUE);
const STARTS = [0, 200, 2500];
const QUERIES = ['*:*', 'finch', 'barnacle', 'coral reef', '+island +pigeon', '"the finch"'];

// Lucene takes no empty label, and cannot tell a missing long from the least or the greatest.
const items = randomItems(random, 4000).map(({ body, at: [point], values }) => ({
  body,
  kind: values.kind[0],
  author: values.author[0],
  tags: values.tags.filter((tag) => tag !== '' && tag !== '__proto__'),
  shelf: values.shelf,
  sizes: values.sizes.filter((size) => typeof size === 'number'),
  stock: values.stock[0],
  price: values.price[0],
  at: point && [point.lat, point.lon],
}));
const documents = items.map((item, doc) => prepareDocument(schema, JSON.stringify({ id: `${doc}`, ...item })));
const searcher = new IndexSearcher({ schema, leaves: buildLeaves(documents, STARTS) });

function randomKey() {
  const reverse = random.chance(0.5);
  const missing = random.pick(['first', 'last']);
  return random.pick([
    { field: random.pick(['_score', '_doc', 'stock']), reverse },
    { field: random.pick(['kind', 'author', 'price']), reverse, missing },
    { field: 'sizes', reverse, missing, selector: random.pick(['min', 'max']) },
    { field: 'tags', reverse, missing, selector: random.pick(['min', 'max', 'middleMin', 'middleMax']) },
    { field: 'at', origin: { lat: random.integer(-90, 90), lon: random.integer(-180, 180) } },
  ]);
}

const randomSort = () => random.list(1, 3, randomKey);
const docsOf = (hits) => hits.map(({ place, doc }) => STARTS[place] + doc);
const countsOf = ({ counts }) => Object.fromEntries(counts.map(({ value, count }) => [value, count]));
const DRILLS = ['kind/k0', 'kind/k2', 'tags/z', 'tags/ä', 'shelf/a', 'shelf/b/a-b'].map((text) => text.split('/'));

const KINDS = {
  sorts: {
    draw: () => ({ sort: randomSort() }),
    answer: (query, { sort }) => docsOf(searcher.search(query, { sort, limit: 20 }).hits),
  },
  'flat and hierarchical facets, drilled down and sideways': {
    draw: () => ({
      drillDown: random.list(0, 3, () => random.pick(DRILLS)).map(([field, ...path]) => ({ field, path })),
      facets: [
        ...['kind', 'author', 'tags'].map((field) => ({ field, path: [] })),
        { field: 'shelf', path: random.list(0, 2, () => random.pick(['a', 'b'])) },
      ],
    }),
    answer(query, { drillDown, facets }) {
      const requests = facets.map(({ field, path }) => [field, { limit: 1000, ...(field === 'shelf' && { path }) }]);
      const result = searcher.search(query, { drillDown, facets: Object.fromEntries(requests), count: true });
      return { total: result.total, counts: Object.values(result.facets).map(countsOf) };
    },
  },
  'range facets': {
    draw: () => ({
      ranges: random.list(1, 5, () => random.skewed(500)).map((from) => [from, from + 1 + random.skewed(500)]),
    }),
    answer(query, search) {
      const ranges = search.ranges.map(([gte, lt], i) => ({ label: `r${i}`, gte, lt }));
      const { stock } = searcher.search(query, { facets: { stock: { ranges } } }).facets;
      return { total: stock.total, counts: [countsOf(stock)] };
    },
  },
  groups: {
    draw: () => ({
      sort: randomSort(),
      group: {
        field: random.pick(['kind', 'author']),
        sort: randomSort(),
        offset: random.integer(0, 2),
        limit: random.integer(1, 8),
        hitOffset: random.integer(0, 1),
        hitLimit: random.integer(1, 4),
      },
    }),
    answer(query, { sort, group }) {
      const { groups, groupCount } = searcher.search(query, { sort, group: { ...group, countGroups: true } });
      return { groupCount, groups: groups.map(({ value, total, hits }) => [value, total, docsOf(hits)]) };
    },
  },
};

const searches = Object.entries(KINDS).flatMap(([kind, { draw }]) =>
  Array.from({ length: 150 }, () => ({ kind, query: random.pick(QUERIES), ...draw() })),
);
const answers = runLucene(new URL('../sort/testing/LuceneCollect.java', import.meta.url), { items, searches });

test.each(Object.keys(KINDS))(`%s are Lucene's, seed ${seed}`, (kind) => {
  expect(answers).toHaveLength(searches.length);
  for (const [i, search] of searches.entries()) {
    if (search.kind !== kind) continue;
    const query = parseQuery(search.query, { schema });
    expect(KINDS[kind].answer(query, search), JSON.stringify(search)).toEqual(answers[i]);
  }
});
