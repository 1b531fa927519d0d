import { expect, test } from 'vitest';
import { MemorySink } from '../codec/byte-sink.js';
import { resolveDeletes } from '../index/resolve-deletes.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { Random, testSeed } from '../testing/random.js';
import { mergeSegments } from './segment-merger.js';
import { Segment } from './segment.js';
import { buildSegment } from './testing/build-segment.js';

const seed = testSeed();
const unsorted = new Schema({
  fields: {
    body: { type: 'text' },
    tag: { type: 'keyword' },
    price: { type: 'double' },
    big: { type: 'long' },
    place: { type: 'geo' },
  },
});

function randomDocument(random, id) {
  const body = () => random.list(0, 12, () => `w${random.skewed(30)}`).join(' ');
  return {
    id,
    body: body(),
    tag: random.list(0, 2, () => random.pick(['', 'a', 'B', '\uffff', '😀'])),
    price: random.list(0, 2, () => random.integer(-5, 5) / 2),
    place: random.list(0, 2, () => ({ lat: random.integer(-90, 90), lon: random.fraction() })),
    big: random.list(0, 1, () => 2n ** 62n + BigInt(random.integer(0, 3))),
    ...(random.chance(0.2) && { _children: random.list(1, 3, () => ({ body: body(), price: 99 })) }),
  };
}

const ascending = (a, b) => (typeof a === 'string' ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : Number(a - b));

const byKeys = (keys) => (a, b) => {
  for (const { field, reverse, missing, selector } of keys) {
    const [x, y] = [a, b].map((document) =>
      [document[field]]
        .flat()
        .sort(ascending)
        .at(selector === 'min' ? 0 : -1),
    );
    const missingOrder = (Number(x === undefined) - Number(y === undefined)) * (missing === 'last' ? 1 : -1);
    const order = x === undefined || y === undefined ? missingOrder : ascending(x, y) * (reverse ? -1 : 1);
    if (order !== 0) return order;
  }
  return 0;
};

function merge(leaves, options) {
  const sink = new MemorySink();
  mergeSegments(leaves, sink, options);
  return Segment.open({ bytes: sink.bytes() });
}

/** Every doc's record, and every field's postings, positions, norms, column and points as bytes. */
function contentsOf(segment) {
  const { file } = segment;
  const hex = (section) => section && file.read(...section).toString('hex');
  return {
    sources: Array.from({ length: segment.maxDoc }, (_, doc) => segment.source(doc)),
    fields: segment.fieldNames.toSorted().map((name) => {
      const { terms, norms, column, pointTree } = segment.field(name).entry;
      return [name, hex(terms?.postings), hex(terms?.blocks), hex(norms), hex(column), hex(pointTree)];
    }),
  };
}

test(`flushes and merges give the segment that documents sent in order would (seed ${seed})`, () => {
  const random = new Random(seed);
  for (let round = 0; round < 8; round++) {
    const indexSort = random.list(1, 3, () => ({
      field: random.pick(['tag', 'tag', 'price', 'price', 'big', 'id']),
      reverse: random.chance(0.5),
      missing: random.pick(['first', 'last']),
      selector: random.pick(['min', 'max']),
    }));
    const schema = unsorted.extend({ indexSort });
    const build = (own, documents) => buildSegment(documents.map((document) => prepareDocument(own, document)));
    // A rewrite works out the score bounds from exact lengths, where a merge with deletions estimates them.
    const plain = (segment) => contentsOf(merge([{ segment }], { sort: null }));
    const expected = (documents) => plain(build(unsorted, documents.toSorted(byKeys(indexSort))));

    const parts = random.list(1, 4, (part) => random.list(40, 300, (n) => randomDocument(random, `${part}-${n}`)));
    // The later parts may be from before the sort was set.
    const live = parts.map((part, i) => ({ segment: build(i > 0 && random.chance(0.3) ? unsorted : schema, part) }));
    expect(plain(live[0].segment)).toEqual(expected(parts[0]));

    const deleted = parts.flat().filter(() => random.chance(0.2));
    const resolved = resolveDeletes({ live, deletes: deleted.map(({ id }) => ({ id, version: 1000 })) });
    const merged = merge(live.map((leaf, i) => ({ ...leaf, deletions: resolved.live[i] })));
    expect(merged.file.contents.sort).toEqual(indexSort);
    expect(plain(merged)).toEqual(expected(parts.flat().filter((document) => !deleted.includes(document))));
  }
});

test('a segment offers its order to a search only if it has no children', () => {
  const schema = unsorted.extend({ indexSort: ['-price'] });
  const sortedBy = (document) => buildSegment([prepareDocument(schema, { id: 'a', ...document })]).sortedBy;
  expect(sortedBy({})).toEqual([{ field: 'price', reverse: true, missing: 'last', selector: 'max' }]);
  expect(sortedBy({ _children: [{}] })).toBeUndefined();
});

test('the sort is fixed once set', () => {
  const schema = new Schema(unsorted.extend({ indexSort: ['tag'] }).toJSON());
  expect(schema.extend({ indexSort: [{ field: 'tag', missing: 'last' }] })).toBe(schema);
  expect(schema.extend({ strict: true }).indexSort).toEqual(schema.indexSort);
  for (const indexSort of [[], ['-tag'], ['tag', 'id']])
    expect(() => schema.extend({ indexSort })).toThrow('cannot change');
});

test.each([
  ['tag', '"indexSort" must be an array'],
  [['body'], 'cannot be sorted by the text field "body"'],
  [['absent'], '"absent" is not among the fields'],
  [[null], 'must be a field\'s name or an object with a "field"'],
  [[{ field: 'tag', missing: 'middle' }], '"missing" in "indexSort" must be "first" or "last"'],
  [[{ field: 'tag', locale: 'sv' }], 'unknown member "locale"'],
])('the sort %j is refused', (indexSort, message) => {
  expect(() => unsorted.extend({ indexSort })).toThrow(message);
});
