import { describe, expect, test } from 'vitest';
import { LocalSearcher } from '../multi/local-searcher.js';
import { MultiSearcher } from '../multi/multi-searcher.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { EXPRESSIONS, naturalOrder } from '../sort/testing/brute-force.js';
import { FIRST_DAY, HOUR, layOut, LAYOUTS, randomItems, randomMatching } from '../sort/testing/catalogue.js';
import { Random, testSeed } from '../testing/random.js';

const seed = testSeed();
const items = randomItems(new Random(seed), 2200);
const virtualFields = { margin: 'price * 2 - stock' };

const isWithin = (value, { gt, gte, lt, lte }) =>
  !Number.isNaN(value) && !(value <= gt || value < gte || value >= lt || value > lte);

function valuesOf(match, { field, expression = virtualFields[field], path, leastOnly }) {
  if (expression) return [EXPRESSIONS[expression](match)];
  const values = match.item.values[field];
  if (leastOnly) return values.toSorted(naturalOrder).slice(0, 1);
  if (!path) return values;
  const below = values.map((value) => value.split('/')).filter((parts) => path.every((part, i) => parts[i] === part));
  return below.flatMap((parts) => parts[path.length] ?? []);
}

function bruteForce(matches, facet) {
  const { ranges, labels, order, after, limit = 10, minCount = 1 } = facet;
  const labelsOf = (values) =>
    ranges
      ? ranges.filter((range) => values.some((value) => isWithin(value, range))).map(({ label }) => label)
      : values;
  const labelled = matches.map((match) => new Set(labelsOf(valuesOf(match, facet))));
  const sums = new Map();
  for (const own of labelled) for (const value of own) sums.set(value, (sums.get(value) ?? 0) + 1);
  const counts =
    (labels ?? ranges?.map(({ label }) => label))?.map((value) => ({ value, count: sums.get(value) ?? 0 })) ??
    Array.from(sums, ([value, count]) => ({ value, count }))
      .filter(({ value, count }) => count >= minCount && (after === undefined || naturalOrder(value, after) > 0))
      .sort((a, b) => (order === 'label' ? 0 : b.count - a.count) || naturalOrder(a.value, b.value))
      .slice(0, limit);
  return {
    counts,
    total: labelled.filter((own) => own.size > 0).length,
    ...(facet.countLabels && { labelCount: sums.size }),
  };
}

function drilledInto(matches, drillDown) {
  const passes = (match, { field, value, path, range }) =>
    valuesOf(match, { field }).some((own) =>
      range ? isWithin(own, range) : path ? `${own}/`.startsWith(`${path.join('/')}/`) : own === value,
    );
  return matches.filter((match) =>
    drillDown.every(({ field }) => drillDown.some((choice) => choice.field === field && passes(match, choice))),
  );
}

const someValue = (random, field) =>
  random.pick(random.pick(items.filter((item) => item.values[field].length > 0)).values[field]);

function randomRange(random, field) {
  const bound = () => (field in items[0].values ? someValue(random, field) : random.integer(-20, 20) / 2);
  return {
    ...random.pick([{}, { gt: bound() }, { gte: bound() }]),
    ...random.pick([{}, { lt: bound() }, { lte: bound() }]),
  };
}

function randomFacet(random) {
  const sideways = random.pick([undefined, true, false]);
  if (random.chance(0.3)) {
    const source = random.pick([
      { field: random.pick(['sizes', 'stock', 'added', 'price', 'margin']) },
      { expression: random.pick(Object.keys(EXPRESSIONS)) },
    ]);
    return {
      ...source,
      sideways,
      ranges: random.list(0, 6, (i) => ({ label: `r${i}`, ...randomRange(random, source.field) })),
    };
  }
  const source = random.pick([
    { field: random.pick(['kind', 'tags', 'sizes', 'price', 'used', 'added']) },
    { field: random.pick(['author', 'stock']) },
    { field: 'tags', leastOnly: true },
    { field: 'shelf', path: random.list(0, 2, () => random.pick(['a', 'a-b', 'b'])) },
  ]);
  const label = () => (source.path ? random.pick(['a', 'a-b', 'c', 'none']) : someValue(random, source.field));
  const page = { limit: random.pick([undefined, 0, 1, 3, 40]), minCount: random.pick([undefined, undefined, 2, 9]) };
  const choice = random.pick([
    page,
    page,
    { ...page, order: 'label', after: random.pick([undefined, label()]) },
    { labels: random.list(0, 4, label) },
  ]);
  return { ...source, ...choice, sideways, countLabels: random.chance(0.3) };
}

function randomDrillDown(random) {
  const labelled = random.pick(['kind', 'kind', 'tags', 'used', 'sizes']);
  const ranged = random.pick(['price', 'sizes', 'margin']);
  return random.pick([
    { field: labelled, value: someValue(random, labelled) },
    { field: ranged, range: randomRange(random, ranged) },
    { field: 'shelf', path: random.list(1, 2, () => random.pick(['a', 'b'])) },
  ]);
}

describe.each(LAYOUTS.filter((name) => name !== 'sorted segments'))(`%s, seed ${seed}`, (name) => {
  const random = new Random(seed + LAYOUTS.indexOf(name));
  const { searcher, matches } = layOut(name, items, random);

  test('facets and drill-downs give the counts and hits of brute force', async () => {
    for (let round = 0; round < 22; round++) {
      const query = randomMatching(random);
      const facets = Object.fromEntries(random.list(1, 5, (i) => [`f${i}`, randomFacet(random)]));
      const drillDown = random.chance(0.5) ? [] : random.list(1, 3, () => randomDrillDown(random));
      const all = await matches(query);
      const result = await searcher.search(query, { facets, drillDown, virtualFields, count: true });

      const drilled = drilledInto(all, drillDown);
      expect(result.total).toBe(drilled.length);
      const rank = ({ score, place, doc }) => ({ score, place, doc });
      expect(result.hits.map(rank)).toEqual(drilled.slice(0, 10).map(rank));
      for (const [key, facet] of Object.entries(facets)) {
        const others = drillDown.filter(({ field }) => facet.sideways === false || field !== facet.field);
        expect([facet, result.facets[key]]).toEqual([facet, bruteForce(drilledInto(all, others), facet)]);
      }
    }
  });

  test('a date in text is a whole day, and a drill-down may be any query', async () => {
    const ranges = [{ label: 'second', gte: '2020-01-02', lte: '2020-01-02' }];
    const drillDown = [{ field: 'kind', query: { type: 'fuzzy', field: 'kind', term: 'k1', maxEdits: 0 } }];
    const { facets } = await searcher.search({ type: 'all' }, { facets: { added: { ranges } }, drillDown });
    const inNumbers = [{ label: 'second', gte: FIRST_DAY + 24 * HOUR, lt: FIRST_DAY + 48 * HOUR }];
    const drilled = drilledInto(await matches({ type: 'all' }), [{ field: 'kind', value: 'k1' }]);
    expect(facets.added).toEqual(bruteForce(drilled, { field: 'added', ranges: inNumbers }));
    expect(facets.added.total).toBeGreaterThan(0);
  });
});

describe('a field with many labels, in two parts', () => {
  // Each part has 9,000 labels of its own once, `both` once, and `common` five times. `part0` is in the first only.
  const schema = new Schema({ fields: { code: { type: 'keyword' }, skewed: { type: 'keyword' } } });
  const documents = Array.from({ length: 20 }, (_, doc) => {
    const code = Array.from({ length: 900 }, (_, i) => `${i}-${doc}`);
    const skewed = [...code, doc % 2 ? 'common' : `part${Math.floor(doc / 10)}`];
    return prepareDocument(schema, { id: `${doc}`, code: doc % 10 ? code : [...code, 'both'], skewed });
  });
  const leaves = buildLeaves(documents, [0, 10]).map((leaf, place) => ({ ...leaf, place }));

  async function facetOf(facets) {
    const sent = [];
    const parts = leaves.map((leaf) => {
      const part = new LocalSearcher({ schema, leaves: [leaf] });
      const search = part.search.bind(part);
      part.search = async (query, request) => {
        const result = await search(query, request);
        sent.push(Object.values(result.facets)[0].counts.length);
        return result;
      };
      return part;
    });
    const result = await new MultiSearcher(parts).search({ type: 'all' }, { facets });
    return { ...Object.values(result.facets)[0], sent };
  }

  test('sends a few labels when the commonest stand out', async () => {
    const { counts, sent } = await facetOf({ skewed: { limit: 2 } });
    expect(counts).toEqual([
      { value: 'common', count: 10 },
      { value: 'part0', count: 5 },
    ]);
    expect(sent.reduce((sum, count) => sum + count)).toBeLessThan(100);
  });

  test('in one searcher, a winner that leads in no segment is found, again and again', async () => {
    const searcher = new LocalSearcher({ schema, leaves });
    for (const limit of [1, 2]) {
      const { facets } = await searcher.search({ type: 'all' }, { facets: { code: { limit, countLabels: true } } });
      expect([facets.code.counts[0], facets.code.labelCount]).toEqual([{ value: 'both', count: 2 }, 18_001]);
    }
  });

  test('finds a winner that leads in no part, a page at a time', async () => {
    const { counts, labelCount, sent } = await facetOf({ code: { limit: 2, countLabels: true } });
    expect(counts).toEqual([
      { value: 'both', count: 2 },
      { value: '0-0', count: 1 },
    ]);
    expect(labelCount).toBe(18_001);
    expect(Math.max(...sent)).toBeLessThan(9000);
  });
});
