import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { buildSegment, schema, term } from '../index/testing/segments.js';
import { IndexSearcher } from '../search/index-searcher.js';
import { Deletions } from '../segment/deletions.js';
import { Segment } from '../segment/segment.js';
import { SearchPool } from '../threads/search-pool.js';
import { LocalSearcher } from './local-searcher.js';
import { MultiSearcher } from './multi-searcher.js';

const pool = new SearchPool({ threads: 2, splitDocuments: 1 });
afterAll(() => pool.close());

const anyWord = fc.constantFrom('bat', 'cat', 'cart', 'coat', 'dog', 'dot');
const anyDocument = fc.record({ words: fc.array(anyWord, { maxLength: 5 }), deleted: fc.nat(5).map((n) => n === 0) });
const anySegments = fc.array(fc.record({ part: fc.nat(2), documents: fc.array(anyDocument, { minLength: 1 }) }), {
  maxLength: 6,
});
const anyClause = fc.oneof(
  anyWord.map((word) => term('body', word)),
  fc.tuple(anyWord, anyWord).map((terms) => ({ type: 'phrase', field: 'body', terms, slop: 1 })),
  anyWord.map((word) => ({ type: 'fuzzy', field: 'body', term: word, maxExpansions: 2 })),
  anyWord.map((word) => ({ type: 'prefix', field: 'body', prefix: word[0] })),
);
const clauses = (maxLength) => fc.array(anyClause, { maxLength });
const anyQuery = fc.oneof(
  anyClause,
  fc.record({ type: fc.constant('boolean'), must: clauses(1), should: clauses(3), mustNot: clauses(1) }),
);

function toLeaf({ part, documents }, place) {
  const source = buildSegment(documents.map(({ words }, doc) => ({ id: `${place}/${doc}`, body: words.join(' ') })));
  const deletions = new Deletions(documents.length);
  documents.forEach(({ deleted }, doc) => deleted && deletions.add(doc));
  return { part, place, source, deletions, segment: Segment.open(source) };
}

const rank = ({ score, place, doc }) => ({ score, place, doc });

test('any split, local or threaded, gives the scores and the order of one searcher, page after page', async () => {
  const anyFilter = fc.option(anyClause, { nil: undefined });
  await fc.assert(
    fc.asyncProperty(
      anySegments,
      anyQuery,
      anyFilter,
      fc.integer({ min: 2, max: 12 }),
      async (segments, query, filter, limit) => {
        const leaves = segments.map(toLeaf);
        const expected = new IndexSearcher({ leaves }).search(query, { filter, limit: 1000, count: true });
        const part = (index) => leaves.filter((leaf) => leaf.part === index);
        const multi = new MultiSearcher([
          await pool.open({ schema, segments: part(2) }),
          new MultiSearcher([0, 1].map((index) => new LocalSearcher({ schema, leaves: part(index) }))),
        ]);

        const found = [];
        for (let isLast = false; !isLast;) {
          const after = found.length > 0 ? rank(found.at(-1)) : undefined;
          const page = await multi.search(query, { filter, limit, after, count: true, fetch: { explain: true } });
          expect(page).toMatchObject({ total: expected.total, totalExact: true });
          found.push(...page.hits);
          isLast = page.hits.length < limit;
        }
        expect(found.map(rank)).toEqual(expected.hits);
        for (const { id, place, doc, score, source, explanation } of found) {
          expect([id, explanation.value, source]).toEqual([`${place}/${doc}`, score, await multi.get(id)]);
        }
        expect((await multi.search(query, { filter })).hits).toEqual(expected.hits.slice(0, 10));
        await multi.close();
        for (const { segment } of leaves) segment.close();
      },
    ),
    { numRuns: 100 },
  );
});

test('maps a hit to its searcher, refuses shared places, and closes its parts after running calls', async () => {
  const local = (place) => {
    const leaf = toLeaf({ documents: [{ words: ['cat'] }] }, place);
    return new LocalSearcher({ schema, leaves: [leaf] });
  };
  expect(() => new MultiSearcher([local(0), local(0)])).toThrow('Two searchers have a segment at place 0');

  const parts = [local(5), local(0)];
  const multi = new MultiSearcher(parts);
  const running = multi.search(term('body', 'cat'), { fetch: {} });
  await multi.close();
  expect((await running).hits.map((hit) => parts.indexOf(multi.searcherOf(hit)))).toEqual([1, 0]);
  await expect(parts[0].get('5/0')).rejects.toMatchObject({ code: 'closed' });
});
