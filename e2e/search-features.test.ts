import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { GrpcClient } from './testing/grpc-client.js';
import { Server } from './testing/server.js';

const FIELDS = {
  title: { type: 'text', analyzer: 'english', similarity: { type: 'bm25', k1: 1.5 } },
  author: { type: 'keyword' },
  subject: { type: 'keyword' },
  year: { type: 'long' },
  serial: { type: 'long' },
  place: { type: 'geo' },
};
const BOOKS = `[
  {"id": "beagle", "title": "Voyage of the Beagle", "author": "Darwin", "subject": "travel/sea", "year": 1839, "serial": 9007199254740993, "place": [-0.7, -90.3]},
  {"id": "origin", "title": "Origin of Species", "author": "Darwin", "subject": "science/biology", "year": 1859, "serial": 9007199254740992, "place": [51.3, 0.05]},
  {"id": "malay", "title": "Malay Voyages", "author": "Wallace", "subject": "travel/land", "year": 1869, "place": [0.8, 127.4]},
  {"id": "geology", "title": "Principles of Geology", "author": "Lyell", "subject": "science/geology", "year": 1830}
]`;

let server: Server;
let reads: GrpcClient;
let writes: GrpcClient;
const search = (request: unknown, index = 'books') => server.ok('POST', `${index}/search`, request);
const idsOf = ({ hits }) => hits.map(({ id }) => id);

async function fill(index: string) {
  await server.ok('PUT', index, { fields: FIELDS, shards: 3 });
  await server.ok('POST', `${index}/documents?wait=true`, BOOKS);
}

beforeAll(async () => {
  server = await Server.start();
  reads = new GrpcClient(server.grpc, 'skerry.v1.SearchService');
  writes = new GrpcClient(server.grpc, 'skerry.v1.IngestService');
  await fill('books');
});

afterAll(async () => {
  reads.stub.close();
  writes.stub.close();
  await server.stop();
});

describe('a search', () => {
  test('takes query objects, with 64-bit bounds, and the simple syntax', async () => {
    const near = { type: 'geoDistance', field: 'place', origin: { lat: 51.5, lon: 0 }, meters: 50_000 };
    expect(idsOf(await search({ query: { type: 'boolean', must: ['author:Darwin'], filter: [near] } }))).toEqual([
      'origin',
    ]);
    expect(idsOf(await search('{"query": {"type": "range", "field": "serial", "gte": 9007199254740993}}'))).toEqual([
      'beagle',
    ]);
    expect(idsOf(await search({ query: '"( geol', syntax: 'simple', prefixLast: true, operator: 'or' }))).toEqual([
      'geology',
    ]);
  });

  test.each([
    [
      ['author', '-year'],
      ['origin', 'beagle', 'geology', 'malay'],
    ],
    [
      ['-serial', 'year'],
      ['beagle', 'origin', 'geology', 'malay'],
    ],
    [[{ field: 'place', origin: { lat: 0, lon: 120 } }], ['malay', 'origin', 'beagle', 'geology']],
    [[{ expression: '1 / (year - 1839)', reverse: true }], ['beagle', 'origin', 'malay', 'geology']],
  ])('pages through the sort %j', async (sort, expected) => {
    const ids = [];
    let cursor;
    do {
      const page = await search({ sort, limit: 1, cursor });
      ids.push(...idsOf(page));
      cursor = page.cursor;
    } while (cursor);
    expect(ids).toEqual(expected);
  });

  test('gives sort values exactly, and scores only on request', async () => {
    const { text, body } = await server.call('GET', '/v1/indexes/books/search?sort=-serial&limit=1&facets=serial');
    expect(text).toContain('"sort":[9007199254740993]');
    expect(text).toContain('{"value":9007199254740993,"count":1}');
    expect(body.hits[0]).not.toHaveProperty('score');
    const [hit] = (await search({ sort: ['age'], virtualFields: { age: '1900 - year' }, scores: true })).hits;
    expect(hit).toMatchObject({ id: 'malay', score: 1, sort: [31], virtual: { age: 31 } });
    const other = await server.call('POST', '/v1/indexes/books/search', { sort: ['year'], cursor: body.cursor });
    expect(other.body.code).toBe('invalid-cursor');
  });

  const FACETS = {
    author: { limit: 2 },
    subject: { path: [] },
    year: {
      ranges: [
        { label: 'early', lt: 1850 },
        { label: 'late', gte: 1850 },
      ],
    },
  };
  const DARWIN = [{ field: 'author', value: 'Darwin' }];

  test('counts facets sideways while it drills down', async () => {
    const { total, facets, facetTotals } = await search({ facets: FACETS, drillDown: DARWIN, count: true });
    expect([total, facetTotals.author]).toEqual([2, { total: 4 }]);
    expect(facets).toEqual({
      author: [
        { value: 'Darwin', count: 2 },
        { value: 'Lyell', count: 1 },
      ],
      subject: [
        { value: 'science', count: 1 },
        { value: 'travel', count: 1 },
      ],
      year: [
        { value: 'early', count: 1 },
        { value: 'late', count: 1 },
      ],
    });
  });

  test('groups, with documents and highlights', async () => {
    const group = { field: 'author', hitLimit: 2, countGroups: true };
    const { groups, groupCount, hits } = await search({
      query: 'voyage origin',
      sort: ['-year'],
      group,
      highlight: ['title'],
    });
    expect([groupCount, hits]).toEqual([2, []]);
    expect(groups.map((one) => [one.value, one.total, idsOf(one)])).toEqual([
      ['Wallace', 1, ['malay']],
      ['Darwin', 2, ['origin', 'beagle']],
    ]);
    expect(groups[0].hits[0]).toMatchObject({
      document: { year: 1869 },
      highlights: { title: ['Malay <mark>Voyages</mark>'] },
    });
  });

  test('gives matching children, and highlights as offsets', async () => {
    const shirt = { id: 's', name: 'shirt', _children: [{ colour: 'red' }, { colour: 'dark blue' }] };
    await server.ok('POST', 'shop/documents?wait=true', [shirt]);
    const request = {
      query: { type: 'toParent', query: 'colour:blue' },
      children: {},
      highlight: [{ field: 'colour', offsets: true }],
    };
    const [{ children }] = (await search(request, 'shop')).hits;
    expect(children).toMatchObject({ total: 1, hits: [{ document: { colour: 'dark blue' } }] });
    expect(children.hits[0].passages.colour[0].marks).toMatchObject([{ start: 5, end: 9, term: 'blue' }]);
  });

  test.each([
    [{ query: { type: 'boolean', must: [{ type: 'term', field: 'titel', term: 'a' }] } }, 'query.must[0].field'],
    [{ sort: ['title'] }, '"title"'],
    [{ facets: { nope: {} } }, '"nope"'],
    [{ facets: { year: { ranges: [{ label: 'a' }], limit: 1 } } }, 'limit'],
    [{ facets: { author: { limit: 10_001 } } }, '--max-limit'],
    [{ group: { field: 'author', limit: 200, hitLimit: 200 } }, '--max-limit'],
    [{ group: { field: 'year' } }, '"year"'],
    [{ drillDown: [{ field: 'author', query: '(' }] }, 'drillDown[0].query'],
    [{ virtualFields: { a: 'year +' } }, '"a"'],
    [{ children: {} }, 'toParent'],
  ])('refuses %j, and names the cause', async (request, cause) => {
    const { status, body } = await server.call('POST', '/v1/indexes/books/search', request);
    expect([status, body.detail]).toEqual([400, expect.stringContaining(cause)]);
  });

  test('is the same over gRPC', async () => {
    const json = {
      facetsJson: JSON.stringify(FACETS),
      drillDownJson: JSON.stringify(DARWIN),
      queryJson: '{"type": "all"}',
    };
    const { hits, facets } = await reads.call('Search', { index: 'books', sort: ['-year', 'author'], ...json });
    expect(hits[0]).toMatchObject({ id: 'origin', sort: [{ number: 1859 }, { text: 'Darwin' }] });
    expect(facets[0]).toMatchObject({
      name: 'author',
      total: 4,
      counts: [{ value: { text: 'Darwin' }, count: 2 }, { count: 1 }],
    });
    const { groups } = await reads.call('Search', { index: 'books', sort: ['year'], groupJson: '{"field": "author"}' });
    expect(groups.map((group) => [group.value, idsOf(group)])).toEqual([
      ['Lyell', ['geology']],
      ['Darwin', ['beagle']],
      ['Wallace', ['malay']],
    ]);
    const exported = await reads.read('Export', { index: 'books', sort: ['-year'] }).toArray();
    expect(exported.map(({ hit }) => hit.id)).toEqual(['malay', 'origin', 'beagle', 'geology']);
    await expect(reads.call('Search', { index: 'books', query: 'a', queryJson: '"b"' })).rejects.toThrow(/given twice/);
  });
});

test('suggests words, values and spellings', async () => {
  const texts = ({ suggestions }) => suggestions.map(({ text }) => text);
  expect(texts(await server.ok('GET', 'books/suggest?q=geo'))).toEqual(['geology']);
  expect(texts(await reads.call('Suggest', { index: 'books', type: 'spelling', text: 'orgin' }))).toEqual(['origin']);
  const values = { type: 'values', match: 'infix', text: 'voy', weight: 'year', filter: 'author:Darwin' };
  expect((await server.ok('POST', 'books/suggest', values)).suggestions).toEqual([
    { text: 'Voyage of the Beagle', highlight: '<mark>Voy</mark>age of the Beagle', weight: 1839, id: 'beagle' },
  ]);
  expect((await server.call('GET', '/v1/indexes/books/suggest?q=a&match=infix')).body.detail).toContain('"match"');
});

test("shows a field's or a chain's tokens", async () => {
  const { tokens } = await server.ok('POST', 'books/analyze', { field: 'title', text: 'The Finches' });
  expect(tokens).toEqual([{ term: 'finch', position: 1, start: 4, end: 11 }]);
  const chain = await reads.call('Analyze', {
    index: 'books',
    analyzerJson: '{"tokenizer": "whitespace"}',
    text: 'C++ x',
  });
  expect(chain.tokens.map(({ term }) => term)).toEqual(['C++', 'x']);
});

test('deletes by query in the order of the writes, merges, and keeps a snapshot through both', async () => {
  await fill('kept');
  const snapshot = await server.ok('PUT', 'kept/snapshots/before%2Fall');
  // None of these waits, so the delete is logged while the write before it may not be searchable yet.
  await server.ok('POST', 'kept/documents', [{ id: 'descent', author: 'Darwin' }]);
  await server.ok('POST', 'kept/delete-by-query', { query: 'author:Darwin' });
  await server.ok('POST', 'kept/documents', [{ id: 'worms', author: 'Darwin' }]);
  await writes.call('DeleteByQuery', {
    index: 'kept',
    queryJson: '{"type": "range", "field": "year", "lt": 1835}',
    wait: true,
  });
  const sorted = { sort: ['id'] };
  expect(idsOf(await search(sorted, 'kept'))).toEqual(['malay', 'worms']);

  const { segments } = await server.ok('POST', 'kept/merge');
  expect(segments).toBeLessThanOrEqual(2);
  const { details } = (await search({ query: 'author:Darwin', explain: true }, 'kept')).hits[0].explanation;
  expect(details[0].details.map(({ value }) => value)).toEqual([1, 2]);

  expect(await writes.call('CreateSnapshot', { index: 'kept', name: 'before/all' })).toEqual(snapshot);
  expect((await server.ok('GET', 'kept')).snapshots).toEqual([snapshot]);
  expect(idsOf(await search({ ...sorted, snapshot: 'before/all' }, 'kept'))).toEqual([
    'beagle',
    'geology',
    'malay',
    'origin',
  ]);
  await server.ok('DELETE', 'kept/snapshots/before%2Fall');
  expect((await server.call('GET', '/v1/indexes/kept/search?snapshot=before/all')).body.code).toBe(
    'snapshot-not-found',
  );
});

test.each([[{}], [{ query: ' ' }], [{ query: 'title:voyage~1' }], [{ query: 'nope:a' }]])(
  'a delete by %j is refused, and deletes nothing',
  async (request) => {
    expect((await server.call('POST', '/v1/indexes/books/delete-by-query?wait=true', request)).status).toBe(400);
    expect((await server.ok('GET', 'books')).documents).toBe(4);
  },
);
