import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { MemorySink } from '../codec/byte-sink.js';
import { rangeCache, setCacheLimit } from '../codec/range-cache.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { mergeSegments } from '../segment/segment-merger.js';
import { Segment } from '../segment/segment.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { Oracle } from '../testing/oracle.js';
import { randomDeletions, randomDocuments, randomSize, TEST_SCHEMA } from '../testing/random-documents.js';
import { RandomQueries } from '../testing/random-queries.js';
import { Random, testSeed } from '../testing/random.js';
import { IndexSearcher } from './index-searcher.js';
import { sumStatistics } from './statistics.js';
import { WINDOW } from './workspace.js';

const seed = testSeed();
const defaultLimit = rangeCache.limit;
afterEach(() => setCacheLimit(defaultLimit));

const show = (value) => JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}n` : part));

function randomStarts(random, count) {
  const cuts = random.list(0, random.pick([0, 1, 5]), () => random.integer(0, count - 1));
  return [...new Set([0, ...cuts])].sort((a, b) => a - b);
}

/** Asks for the top, the page after it, the count and an explanation, and expects the oracle's very numbers. */
function checkQueries(random, { documents, leaves, starts, deleted }, rounds) {
  const oracle = new Oracle(documents);
  const searcher = new IndexSearcher({ leaves });
  const queries = new RandomQueries(random, documents);
  const numbered = (hits) => hits.map(({ score, place, doc }) => ({ doc: starts[place] + doc, score }));

  for (let round = 0; round < rounds; round++) {
    const query = queries.next();
    const filter = random.chance(0.15) ? queries.next(1) : undefined;
    const limit = random.pick([1, 3, 10, 10, 200]);
    const label = show({ query, filter, limit });
    const expected = oracle.search(query, { filter, deleted });

    const { hits, total, totalExact } = searcher.search(query, { filter, limit });
    expect(numbered(hits), label).toEqual(expected.slice(0, limit));
    expect(totalExact ? total : Math.max(total, expected.length), label).toBe(expected.length);
    expect(searcher.count(query, { filter }), label).toBe(expected.length);
    if (hits.length === 0) continue;

    const next = searcher.search(query, { filter, limit, after: hits.at(-1), count: true });
    expect(numbered(next.hits), label).toEqual(expected.slice(limit, 2 * limit));
    expect(next.total, label).toBe(expected.length);
    expect(searcher.explain(query, hits.at(-1)).value, label).toBe(hits.at(-1).score);
  }
}

function randomIndex(random, count) {
  const documents = randomDocuments(random, count);
  const starts = randomStarts(random, count);
  const deleted = randomDeletions(random, count);
  return { documents, starts, deleted, leaves: buildLeaves(documents, starts, deleted) };
}

describe(`against the oracle, SEED=${seed}`, () => {
  test('on many small indexes', () => {
    const random = new Random(seed);
    for (let i = 0; i < 25; i++) checkQueries(random, randomIndex(random, randomSize(random, 1500)), 60);
  });

  test('with enough documents for blocks to be skipped', () => {
    const random = new Random(seed + 1);
    checkQueries(random, randomIndex(random, 8000), 250);
  });

  test('in a segment that is wider than a window', () => {
    const random = new Random(seed + 2);
    const full = randomDocuments(random, 3000);
    const documents = Array.from({ length: WINDOW + 9000 }, (_, doc) =>
      Math.abs(doc - WINDOW) < 500 || random.chance(0.03)
        ? { ...random.pick(full), id: `d${doc}` }
        : { id: `d${doc}`, fields: [], source: '{}' },
    );
    const deleted = randomDeletions(random, documents.length);
    checkQueries(random, { documents, starts: [0], deleted, leaves: buildLeaves(documents, [0], deleted) }, 50);
  });

  test('after a merge', () => {
    const random = new Random(seed + 3);
    for (const count of [40, 3000]) {
      const { documents, leaves, deleted } = randomIndex(random, count);
      const live = documents.filter((_, doc) => !deleted.has(doc));
      if (live.length === 0) continue;
      const sink = new MemorySink();
      mergeSegments(leaves, sink);
      checkQueries(
        random,
        { documents: live, starts: [0], leaves: [{ segment: Segment.open({ bytes: sink.bytes() }) }] },
        150,
      );
    }
  });

  test('with a cache too small to keep anything', () => {
    setCacheLimit(0);
    const random = new Random(seed + 4);
    checkQueries(random, randomIndex(random, 2000), 120);
  });

  test('in parts that share their statistics', () => {
    const random = new Random(seed + 5);
    const documents = randomDocuments(random, 2000);
    const starts = [0, 100, 1200];
    const parts = buildLeaves(documents, starts).map(
      (leaf, place) => new IndexSearcher({ leaves: [{ ...leaf, place }] }),
    );
    const oracle = new Oracle(documents);
    const queries = new RandomQueries(random, documents);
    for (let round = 0; round < 150; round++) {
      const query = queries.next();
      const statistics = sumStatistics(parts.map((part) => part.statistics(query)));
      const results = parts.map((part) => part.search(query, { statistics, count: true }));
      const hits = results.flatMap(({ hits }) =>
        hits.map(({ score, place, doc }) => ({ doc: starts[place] + doc, score })),
      );
      const expected = oracle.search(query);
      expect(hits.sort((a, b) => b.score - a.score || a.doc - b.doc).slice(0, 10), show(query)).toEqual(
        expected.slice(0, 10),
      );
      expect(
        results.reduce((sum, { total }) => sum + total, 0),
        show(query),
      ).toBe(expected.length);
    }
  });
});

describe('on two short documents', () => {
  const bodies = ['wind one two three four five six seven eight', 'wind one two three four five six seven'];
  const documents = bodies.map((body, i) => prepareDocument(TEST_SCHEMA, { id: `${i}`, body }));
  const searcher = new IndexSearcher({ leaves: buildLeaves(documents, [0]) });
  const wind = { type: 'term', field: 'body', term: 'wind' };

  test('gives the scores that Lucene does, shorter first', () => {
    const { hits } = searcher.search(wind);
    expect(hits.map(({ doc, score }) => [doc, score.toFixed(6)])).toEqual([
      [1, '0.084917'],
      [0, '0.080926'],
    ]);
  });

  test('explains a score as factors that multiply to it', () => {
    const { value, details } = searcher.explain({ ...wind, boost: 2 }, { place: 0, doc: 1 });
    expect(details.map(({ description }) => description.split(',')[0])).toEqual(['boost', 'idf', 'tf']);
    expect(details.reduce((product, factor) => product * factor.value, 1)).toBeCloseTo(value, 6);
    expect(searcher.explain({ ...wind, term: 'eight' }, { place: 0, doc: 1 }).value).toBe(0);
  });

  test.each([wind, { type: 'wildcard', field: 'body', pattern: '*z' }])('stops $type at its deadline', (query) => {
    expect(() => searcher.search(query, { deadline: Date.now() - 1 })).toThrow(
      expect.objectContaining({ code: 'timeout' }),
    );
  });

  const allOf = (count, clause) => Array.from({ length: count }, () => clause);
  const regexp = { type: 'regexp', field: 'body', pattern: '.*a.{3}' };
  const eitherWind = { type: 'spanOr', clauses: [wind, wind] };

  test.each([
    // With no segment, building the automata is all the work that there is.
    ['builds regexps', new IndexSearcher({ leaves: [] }), (n) => ({ type: 'boolean', should: allOf(n, regexp) })],
    ['matches spans in one document', searcher, (n) => ({ type: 'spanOr', clauses: allOf(n, eitherWind) })],
  ])('stops at a deadline that passes while it %s', (_work, searcher, queryOf) => {
    // Time passes only when it is looked at.
    let now = 0;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => now++);
    onTestFinished(() => clock.mockRestore());
    expect(() => searcher.count(queryOf(2), { deadline: now + 30 })).not.toThrow();
    expect(() => searcher.count(queryOf(60), { deadline: now + 30 })).toThrow(
      expect.objectContaining({ code: 'timeout' }),
    );
  });

  test('refuses boosts whose product would overflow a score', () => {
    const query = { type: 'boolean', should: [{ ...wind, boost: 1e20 }], boost: 1e20 };
    expect(() => searcher.search(query)).toThrow(/boosts multiply/);
  });

  test('names a bad limit, and statistics of another query', () => {
    expect(() => searcher.search(wind, { limit: -1 })).toThrow(/"limit" .* not -1/);
    const statistics = searcher.statistics({ ...wind, term: 'one' });
    expect(() => searcher.search(wind, { statistics })).toThrow(/"wind"/);
  });
});

test('an index with no segments has no hits', () => {
  expect(new IndexSearcher({ leaves: [] }).search({ type: 'all' })).toEqual({ hits: [], total: 0, totalExact: true });
});
