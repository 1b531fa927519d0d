import { gzipSync } from 'node:zlib';
import { status } from '@grpc/grpc-js';
import { encodePlainData } from '@skerry/api';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { GrpcClient } from './testing/grpc-client.js';
import { messagePrefix, rawCall, RawClient } from './testing/raw-client.js';
import { Server } from './testing/server.js';

const MB = 1024 * 1024;
const MAX_REQUESTS = 16;
const MAX_CONNECTIONS = 80;
const SEARCH = '/v1/indexes/small/search';

let server: Server;
let searches: GrpcClient;
let writes: GrpcClient;
let peer: GrpcClient;

beforeAll(async () => {
  const limits = {
    'max-requests': MAX_REQUESTS,
    'max-connections': MAX_CONNECTIONS,
    'max-record-bytes': '2MB',
    'max-answer-bytes': '12MB',
    'max-buffer-bytes': '16MB',
    // With one thread and no deadline in reach, a search that is not stopped holds up every later one.
    'search-threads': 1,
    'search-timeout-ms': 3_600_000,
    'client-timeout-ms': 3_600_000,
  };
  server = await Server.start({
    flags: Object.entries(limits).map(([name, value]) => `--${name}=${value}`),
    env: { NODE_OPTIONS: '--max-old-space-size=160' },
  });
  searches = new GrpcClient(server.grpc, 'skerry.v1.SearchService');
  writes = new GrpcClient(server.grpc, 'skerry.v1.IngestService');
  peer = new GrpcClient(server.grpc, 'skerry.peer.v1.PeerService');
  await server.ok('POST', 'small/documents?wait=true', [{ id: 'a', body: 'finch' }]);
  await server.ok('PUT', 'large', { fields: { blob: { type: 'stored' } } });
  const large = Array.from({ length: 14 }, (_, n) => ({ id: `d${n}`, blob: 'x'.repeat(MB) }));
  await server.ok('POST', 'large/documents?wait=true', large);
});

afterAll(async () => {
  for (const client of [searches, writes, peer]) client.stub.close();
  // It never ran out of memory, and no request was its own fault.
  expect(await server.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('Error') });
});

const running = () => server.metric('running_requests');
const untilIdle = () =>
  expect.poll(async () => [await running(), await server.metric('buffered_bytes')]).toEqual([0, 0]);

const nested = (levels: number, inner: unknown = { type: 'all' }): unknown =>
  levels === 1 ? inner : nested(levels - 1, { type: 'boolean', must: [inner] });
const words = (count: number) => Array.from({ length: count }, (_, n) => `w${n}`).join(' ');
const asMessage = ({ query, filter, ...rest }) => ({
  index: 'small',
  ...(typeof query === 'object' ? { queryJson: JSON.stringify(query) } : { query }),
  filter,
  ...rest,
});

describe('a search', () => {
  const LIMITS = [
    ['--max-clauses', (n) => ({ query: words(n) }), 1024],
    ['--max-clauses', (n) => ({ filter: words(n) }), 1024],
    ['--max-clauses', (n) => ({ query: { type: 'boolean', should: words(n).split(' ') } }), 1024],
    ['--max-depth', (n) => ({ query: `${'('.repeat(n)}a${')'.repeat(n)}` }), 64],
    ['--max-depth', (n) => ({ query: nested(n) }), 64],
    ['--max-query-bytes', (n) => ({ query: 'a'.padEnd(n) }), 65_536],
    ['--max-query-bytes', (n) => ({ query: { type: 'term', field: 'id', term: 'a'.repeat(n) } }), 65_536],
    ['--max-limit', (n) => ({ limit: n }), 10_000],
  ] as const;

  test.each(LIMITS)('is held to %s by REST and gRPC (%#)', async (flag, requestOf, most) => {
    await server.ok('POST', 'small/search', requestOf(most));
    await searches.call('Search', asMessage(requestOf(most)));
    const refusal = await server.call('POST', SEARCH, requestOf(most + 1));
    expect(refusal).toMatchObject({ status: 400, body: { detail: expect.stringContaining(flag) } });
    await expect(searches.call('Search', asMessage(requestOf(most + 1)))).rejects.toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: refusal.body.detail,
    });
  });

  test.each(LIMITS.slice(0, -1).filter(([, requestOf]) => 'query' in requestOf(1)))(
    'that deletes is held to %s too (%#)',
    async (flag, requestOf, most) => {
      const { status, body } = await server.call('POST', '/v1/indexes/small/delete-by-query', requestOf(most + 1));
      expect([status, body.detail]).toEqual([400, expect.stringContaining(flag)]);
    },
  );

  test.each([
    ['POST', 'small/search', (deep) => `{"query": {"must": ${deep}}, "cursor": "x"}`],
    ['POST', 'small/suggest', (deep) => `{"text": "a", "filter": {"must": ${deep}}}`],
    ['POST', 'small/analyze', (deep) => `{"text": "a", "analyzer": ${deep}}`],
    ['PUT', 'small', (deep) => `{"fields": {"f": {"type": "text", "analyzer": ${deep}}}}`],
  ])('JSON of any depth is a mistake of the caller: %s %s', async (method, path, bodyOf) => {
    for (const depth of [1090, 400_000]) {
      const reply = await server.call(method, `/v1/indexes/${path}`, bodyOf('['.repeat(depth) + ']'.repeat(depth)));
      expect(reply.status).toBe(400);
      if (depth > 1100) expect(reply.body.detail).toContain('--max-depth');
    }
  });

  test.each([
    ['--max-clauses', { query: { type: 'boolean', should: Array(70_000).fill({ type: 'all' }) }, options: {} }],
    ['--max-depth', { query: nested(300), options: {} }],
    ['--max-depth', { query: nested(1), options: { filter: nested(300) } }],
    ['--max-depth', { query: nested(1), options: { drillDown: [{ field: 'id', query: nested(300) }] } }],
    ['--max-limit', { query: nested(1), options: { limit: 10_001 } }],
    ['--max-limit', { query: nested(1), options: { group: { field: 'id', hitLimit: 10_001 } } }],
  ])('from a peer is held to %s (%#)', async (flag, call) => {
    await expect(peer.call('Call', { call: encodePlainData({ method: 'search', ...call }) })).rejects.toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: expect.stringContaining(flag),
    });
  });

  test('is held to --max-answer-bytes, and an export is not', async () => {
    const named = expect.stringContaining('--max-answer-bytes');
    expect((await server.call('GET', '/v1/indexes/large/search?limit=14')).body).toMatchObject({ detail: named });
    await expect(searches.call('Search', { index: 'large', limit: 14 })).rejects.toMatchObject({ details: named });
    expect((await server.ok('POST', 'large/search', { limit: 14, return: [] })).hits).toHaveLength(14);
    expect(await searches.read('Export', { index: 'large' }).toArray()).toHaveLength(14);
  });
});

describe('a record', () => {
  const fields = (count: number) =>
    JSON.stringify(
      Object.fromEntries(
        words(count)
          .split(' ')
          .map((name) => [name, 1]),
      ),
    );

  test.each([
    ['--max-record-bytes', JSON.stringify({ body: 'x'.repeat(2 * MB) })],
    ['--max-depth', `{"a": ${'['.repeat(64)}${']'.repeat(64)}}`],
    ['--max-depth', `{"a": ${'['.repeat(500_000)}${']'.repeat(500_000)}}`],
    ['--max-fields', fields(1001)],
  ])('past %s is rejected alone, by REST and gRPC (%#)', async (flag, record) => {
    const outcome = { accepted: 1, rejected: [{ detail: expect.stringContaining(flag) }] };
    expect(await server.ok('POST', 'records/documents', `${record}\n{"id": "b"}`)).toMatchObject(outcome);
    const documentsJson = [record, '{"id": "b"}'];
    expect(await writes.call('UpsertDocuments', { index: 'records', documentsJson })).toMatchObject(outcome);
  });

  test('past --max-record-bytes is rejected in CSV, and when it is a gzip bomb larger than the heap', async () => {
    const bomb = Array(25).fill(gzipSync(Buffer.alloc(8 * MB, 'x')));
    const outcome = { accepted: 1, rejected: [{ detail: expect.stringContaining('--max-record-bytes') }] };
    const json = Buffer.concat([gzipSync('{"body": "'), ...bomb, gzipSync('"}\n{"id": "b"}')]);
    expect(await server.ok('POST', 'records/documents', json)).toMatchObject(outcome);
    const csv = `id,note\nb,short\nc,${'x'.repeat(3 * MB)}\n`;
    expect(await server.ok('POST', 'records/documents', csv, { 'content-type': 'text/csv' })).toMatchObject(outcome);
  });

  test('of a schema is held to --max-fields', async () => {
    const many = Object.fromEntries(
      words(1001)
        .split(' ')
        .map((name) => [name, { type: 'long' }]),
    );
    expect((await server.call('PUT', '/v1/indexes/wide', { fields: many })).body.detail).toContain('--max-fields');
  });
});

describe('a request that is too large', () => {
  test('is refused before its end, plain or gzipped', async () => {
    for (const start of [Buffer.alloc(2 * MB, ' '), gzipSync(Buffer.alloc(16 * MB, ' '))]) {
      const client = new RawClient(server.url).request('POST', SEARCH, start, 1024 * MB);
      expect(await client.read(/\}$/)).toMatch(/^HTTP\/1.1 413[^]*--max-request-bytes/);
    }
  });

  test.each([
    ['skerry.v1.SearchService/Search', 2 * MB, '--max-request-bytes'],
    ['skerry.v1.IngestService/StreamDocuments', 4 * MB, '--max-record-bytes'],
    ['grpc.health.v1.Health/Check', MB, 'no key'],
    ['grpc.reflection.v1.ServerReflection/ServerReflectionInfo', MB, 'no key'],
  ])('is refused by %s from its length, and is not inflated', async (method, length, limit) => {
    const plain = rawCall(server.grpc, method);
    plain.stream.write(messagePrefix(length));
    expect(await plain.status).toMatchObject({ ownCode: 'too-large', details: expect.stringContaining(limit) });

    const bomb = gzipSync(Buffer.alloc(length));
    const compressed = rawCall(server.grpc, method, { 'grpc-encoding': 'gzip' });
    compressed.stream.end(Buffer.concat([messagePrefix(bomb.length, true), bomb]));
    expect(await compressed.status).toMatchObject({ code: status.RESOURCE_EXHAUSTED });
  });
});

describe('under overload', () => {
  const overloaded = (flag: string) => new RegExp(`^HTTP/1.1 429[^]*retry-after: 1[^]*"overloaded"[^]*${flag}`);

  test('requests past --max-requests get 429, health checks pass, and those who leave give their places back', async () => {
    await untilIdle();
    const wait = `${SEARCH}?minSequence=1000000`;
    const call = searches.stub.Search({ index: 'small', minSequence: 1_000_000 }, () => {});
    await expect.poll(running).toBe(1);
    // One client sends several without waiting for an answer.
    const eager = new RawClient(server.url).request('GET', wait).request('GET', wait).request('GET', wait);
    await expect.poll(running).toBe(4);
    const clients = Array.from({ length: 3 * MAX_REQUESTS }, () => new RawClient(server.url).request('GET', wait));
    const refused = () => clients.filter(({ received }) => overloaded('--max-requests').test(received)).length;
    await expect.poll(refused).toBe(2 * MAX_REQUESTS + 4);

    await expect(searches.call('Search', { index: 'small' })).rejects.toMatchObject({
      code: status.RESOURCE_EXHAUSTED,
      details: expect.stringContaining('--max-requests'),
    });
    expect((await server.call('POST', '/v1/indexes/small/documents?wait=true', [{ id: 'x' }])).status).toBe(429);
    expect([(await server.call('GET', '/readyz')).status, await running()]).toEqual([200, MAX_REQUESTS]);

    call.cancel();
    for (const { socket } of [eager, ...clients]) socket.destroy();
    await untilIdle();
  });

  test('connections past --max-connections get 429 and are closed', async () => {
    const clients = Array.from({ length: MAX_CONNECTIONS }, () => new RawClient(server.url).request('GET', '/healthz'));
    await Promise.all(clients.map((client) => client.read(/\}$/)));
    expect(await new RawClient(server.url).request('GET', SEARCH).closed).toMatch(overloaded('--max-connections'));

    const others = Array.from({ length: MAX_CONNECTIONS + 1 }, () => new RawClient(server.grpc));
    expect(await Promise.race(others.map(({ closed }) => closed))).toBe('');
    for (const { socket } of [...clients, ...others]) socket.destroy();
    await untilIdle();
  });

  test('bulk streams that would pass --max-buffer-bytes get 429, and small requests go on', async () => {
    const unfinished = `{"body": "${'x'.repeat(1.9 * MB)}`;
    const start = () => new RawClient(server.url).request('POST', '/v1/indexes/records/documents', unfinished, 8 * MB);
    const clients = Array.from({ length: 12 }, start);
    const refused = () => clients.filter(({ received }) => overloaded('--max-buffer-bytes').test(received)).length;
    await expect.poll(refused).toBeGreaterThanOrEqual(8);
    expect(await server.metric('buffered_bytes')).toBeLessThanOrEqual(8 * MB);
    expect(await server.ids('small', 'finch')).toEqual(['a']);
    for (const { socket } of clients) socket.destroy();
    await untilIdle();

    const calls = Array.from({ length: 3 }, () => rawCall(server.grpc, 'skerry.v1.IngestService/StreamDocuments'));
    for (const { stream } of calls) stream.write(messagePrefix(3 * MB));
    expect(await Promise.race(calls.map((call) => call.status))).toMatchObject({ ownCode: 'overloaded' });
    for (const { stream } of calls) stream.destroy();
    await untilIdle();
  });

  test('an answer that would pass --max-buffer-bytes gets 429, until the others have been read', async () => {
    const page = '/v1/indexes/large/search?limit=11';
    const slow = new RawClient(server.url).request('GET', page);
    slow.socket.pause();
    await expect.poll(() => server.metric('buffered_bytes')).toBeGreaterThan(10 * MB);
    expect(await new RawClient(server.url).request('GET', page).read(/\}$/)).toMatch(overloaded('--max-buffer-bytes'));
    await expect(searches.call('Search', { index: 'large', limit: 11 })).rejects.toThrow('--max-buffer-bytes');
    slow.socket.resume();
    await untilIdle();
    expect((await server.call('GET', page)).body.hits).toHaveLength(11);
  });
});

describe('work that would take minutes', () => {
  /** Each match is one letter, found only after the rest of the text has been tried. */
  const analyzer = { tokenizer: { type: 'pattern', pattern: '(a|aa|aaa)*b|a', group: 0 } };
  const text = 'a'.repeat(65_000);

  test('stops when its caller leaves by REST, and holds up nothing that needs no thread', async () => {
    await untilIdle();
    const client = new RawClient(server.url).request(
      'POST',
      '/v1/indexes/small/analyze',
      JSON.stringify({ text, analyzer }),
    );
    await expect.poll(running).toBe(1);
    const behind = server.ids('small', 'finch');
    await expect.poll(running).toBe(2);
    client.socket.destroy();
    expect(await behind).toEqual(['a']);
  });

  test("stops at a gRPC caller's deadline, when it is the index's own pattern that reads a query", async () => {
    await server.ok('PUT', 'patterned', { fields: { body: { type: 'text', analyzer } }, defaultFields: ['body'] });
    const call = searches.call('Search', { index: 'patterned', query: text }, { deadline: Date.now() + 500 });
    await expect(call).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
    expect(await server.ids('small', 'finch')).toEqual(['a']);
  });
});
