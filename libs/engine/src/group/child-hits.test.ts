import { describe, expect, test } from 'vitest';
import { IndexWriter } from '../index/index-writer.js';
import { MemoryDirectory } from '../index/memory-directory.js';
import { LocalSearcher } from '../multi/local-searcher.js';
import { MultiSearcher } from '../multi/multi-searcher.js';
import { Random, testSeed } from '../testing/random.js';

const seed = testSeed();
const random = new Random(seed);
const WORDS = ['red', 'green', 'blue'];
const RED = { type: 'term', field: 'text', term: 'red' };

let serial = 0;
const blocks = Array.from({ length: 60 }, (_, number) => ({
  id: `p${number}`,
  number,
  _children: random.list(0, 6, () => ({
    serial: serial++,
    size: random.integer(0, 9),
    text: random.list(1, 4, () => random.pick(WORDS)).join(' '),
  })),
}));

const fields = { number: { type: 'long' }, serial: { type: 'long' }, size: { type: 'long' }, text: { type: 'text' } };
const writer = await IndexWriter.open(new MemoryDirectory(), { schema: { fields }, threads: 0, bufferDocuments: 70 });
for (const block of blocks) await writer.add(block);
await writer.deleteByQuery({ type: 'range', field: 'size', gte: 8 });
const reader = await writer.openReader();
await writer.rollback();

const partOf = (parity) =>
  new LocalSearcher({ schema: reader.schema, leaves: reader.leaves.filter(({ place }) => place % 2 === parity) });
const whole = new LocalSearcher(reader);

describe.each([
  ['one searcher', whole],
  ['two parts', new MultiSearcher([partOf(0), partOf(1)])],
])(`%s, seed ${seed}`, (_, searcher) => {
  test.each(['max', 'none'])('each parent has its live matching children, with score mode %s', async (scoreMode) => {
    const serialOf = (hit) => JSON.parse(hit.source).serial;
    const plain = await whole.search(RED, { limit: Infinity, fetch: {} });
    const scores = new Map(plain.hits.map((hit) => [serialOf(hit), hit.score]));
    const expected = blocks.flatMap(({ id, _children }) => {
      const matching = _children.filter(({ size, text }) => size < 8 && text.includes('red'));
      const first = matching.sort((a, b) => b.size - a.size).slice(0, 2);
      const hits = first.map(({ serial }) => [serial, scores.get(serial), scores.get(serial)]);
      return matching.length > 0 ? [{ id, total: matching.length, hits }] : [];
    });

    const { hits } = await searcher.search(
      { type: 'toParent', query: RED, scoreMode },
      { sort: ['number'], limit: 100, children: { limit: 2, sort: ['-size'] }, fetch: { explain: true } },
    );
    const found = hits.map(({ id, children }) => ({
      id,
      total: children.total,
      hits: children.hits.map((hit) => [serialOf(hit), hit.score, hit.explanation.value]),
    }));
    expect(found).toEqual(expected);
  });

  test('children come best first, so under max the first has the score of its parent', async () => {
    const { hits } = await searcher.search({ type: 'toParent', query: RED }, { children: {} });
    expect(hits).toHaveLength(10);
    expect(hits.map((hit) => hit.children.hits[0].score)).toEqual(hits.map((hit) => hit.score));
  });
});
