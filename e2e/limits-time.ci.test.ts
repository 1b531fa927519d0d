import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { GrpcClient } from './testing/grpc-client.js';
import { messagePrefix, rawCall, RawClient } from './testing/raw-client.js';
import { Server } from './testing/server.js';

const CLIENT_TIMEOUT_MS = 2000;
const MB = 1024 * 1024;

let server: Server;

const many = <T>(length: number, make: (n: number) => T) => Array.from({ length }, (_, n) => make(n));
const word = (n: number) => ((n * 2654435761) % 2 ** 32).toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
/** On a loaded machine any request may meet these short limits, so one that is only a means is tried until it passes. */
const eventually = (method: string, path: string, body?: unknown) =>
  vi.waitFor(() => server.ok(method, path, body), { timeout: 60_000 });

beforeAll(async () => {
  const flags = [`--client-timeout-ms=${CLIENT_TIMEOUT_MS}`, '--search-timeout-ms=50', '--search-threads=1'];
  server = await Server.start({ flags, env: { NODE_OPTIONS: '--max-old-space-size=160' } });
  const fields = { body: { type: 'text' }, tag: { type: 'keyword' }, blob: { type: 'stored' } };
  await eventually('PUT', 'words', { fields, defaultFields: ['body'] });
  const documents = many(1000, (n) => ({
    id: `d${n}`,
    body: `${many(40, (k) => word(n * 40 + k)).join(' ')} ${'a '.repeat(200)}`,
    tag: many(40, (k) => `${word(k)}/${word(n * 40 + k)}`),
  }));
  const large = { id: 'large', blob: 'x'.repeat(12 * MB) };
  expect(await eventually('POST', 'words/documents?wait=true', [...documents, large])).toMatchObject({
    accepted: 1001,
  });
});

afterAll(async () => {
  expect(await server.stop()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('Error') });
});

describe('a costly request ends at --search-timeout-ms, and the next is answered', () => {
  const anyOf = (clause: (n: number) => string) => many(1000, clause).join(' ');
  /** Each drill-down is a query of its own. */
  const eightTimes = (clause: (n: number) => string) => ({
    drillDown: many(8, (k) => ({ field: 'body', query: anyOf((n) => clause(k * 1000 + n)) })),
  });
  const spanOfAll = { type: 'spanOr', clauses: many(30, () => ({ type: 'term', field: 'body', term: 'a' })) };

  test.each([
    ['wildcard', 'search', eightTimes((n) => `*?${word(n).slice(-2).split('').join('*')}*`)],
    ['regexp', 'search', eightTimes((n) => `/.*${word(n)[0]}.{9}|${word(n)}/`)],
    ['fuzzy', 'search', eightTimes((n) => `${word(n)}~2`)],
    ['span', 'search', { query: { type: 'spanNear', clauses: many(30, () => spanOfAll), slop: 500 }, count: true }],
    ['sort', 'search', { sort: many(16, (n) => ({ field: 'tag', locale: `de-u-co-phonebk-x-${n}` })) }],
    [
      'facet',
      'search',
      { facets: Object.fromEntries(many(256, (n) => [n, { field: 'tag', path: [], separator: word(n), limit: 1 }])) },
    ],
    [
      'suggest',
      'suggest',
      { text: 'a', type: 'words', field: 'body', filter: anyOf((n) => `/.*${word(n)[0]}.{9}|${word(n)}/`) },
    ],
  ])('%s', async (_kind, route, request) => {
    const { status, body } = await server.call('POST', `/v1/indexes/words/${route}`, request);
    expect([status, body.detail]).toEqual([504, expect.stringContaining('--search-timeout-ms')]);
    expect(await eventually('POST', 'words/search', { query: word(1) })).toMatchObject({ hits: [{ id: 'd0' }] });
  });

  test('delete by query', async () => {
    // Each match is one letter, found only after the rest of the text has been tried.
    const analyzer = { tokenizer: { type: 'pattern', pattern: '(a|aa|aaa)*b|a', group: 0 } };
    await eventually('PUT', 'patterned', { fields: { body: { type: 'text', analyzer } }, defaultFields: ['body'] });
    const deleting = (query: string) => server.call('POST', '/v1/indexes/patterned/delete-by-query', { query });
    const { status, body } = await deleting('a'.repeat(65_000));
    expect([status, body.detail]).toEqual([504, expect.stringContaining('--search-timeout-ms')]);
    await expect.poll(() => deleting('a AND (')).toMatchObject({ body: { code: 'query-syntax' } });
    expect(await eventually('POST', 'patterned/delete-by-query', { query: 'id:/x.*/' })).toEqual({ sequence: 1 });
  });
});

describe('a client is given up after --client-timeout-ms', () => {
  const TIMED_OUT = /^HTTP\/1.1 408[^]*--client-timeout-ms/;
  const metric = (name: string) => expect.poll(() => server.metric(name));

  test('if it stops sending, by either protocol', async () => {
    const inHeaders = new RawClient(server.url);
    inHeaders.socket.write('GET /healthz HTTP/1.1\r\nHo');
    const inSearch = new RawClient(server.url).request('POST', '/v1/indexes/words/search', '{"query"', 100);
    const inBulk = new RawClient(server.url).request('POST', '/v1/indexes/words/documents', '{"id"', 100);
    const afterRefusal = new RawClient(server.url).request('POST', '/nowhere', '', 100);
    const silent = new RawClient(server.url);
    const idleStream = rawCall(server.grpc, 'skerry.v1.IngestService/StreamDocuments');
    const inMessage = rawCall(server.grpc, 'skerry.v1.SearchService/Search');
    inMessage.stream.write(messagePrefix(100));
    const silentInGrpc = new RawClient(server.grpc);

    for (const client of [inHeaders, inSearch, inBulk, silent]) expect(await client.closed).toMatch(TIMED_OUT);
    expect(await afterRefusal.closed).toMatch(/^HTTP\/1.1 404/);
    for (const call of [idleStream, inMessage]) expect(await call.status).toMatchObject({ ownCode: 'client-timeout' });
    await silentInGrpc.closed;
  });

  test('if it trickles a small request, by either protocol', async () => {
    const client = new RawClient(server.url).request('POST', '/v1/indexes/words/search', '{', 100_000);
    const call = rawCall(server.grpc, 'skerry.v1.SearchService/Search');
    call.stream.write(messagePrefix(100_000));
    const trickle = setInterval(() => [client.socket, call.stream].forEach((wire) => wire.write(' ')), 100);
    onTestFinished(() => clearInterval(trickle));
    expect(await client.read(/\}$/)).toMatch(TIMED_OUT);
    expect(await call.status).toMatchObject({ ownCode: 'client-timeout' });
  });

  test('if it stops reading, by either protocol', async () => {
    const reader = new RawClient(server.url);
    reader.socket.pause();
    const ask = async () => (
      reader.request('GET', '/v1/indexes/words/documents/large'),
      server.metric('buffered_bytes')
    );
    await expect.poll(ask, { interval: 500 }).toBeGreaterThan(MB);
    await metric('buffered_bytes').toBe(0);
    reader.socket.resume();
    expect((await reader.closed).length).toBeLessThan(12 * MB);

    const { stream } = rawCall(server.grpc, 'skerry.v1.SearchService/GetDocument');
    const request = new GrpcClient(server.grpc, 'skerry.v1.SearchService').stub.GetDocument.requestSerialize({
      index: 'words',
      id: 'large',
    });
    stream.end(Buffer.concat([messagePrefix(request.length), request]));
    await once(stream, 'response');
    await metric('buffered_bytes').toBe(0);
    let length = 0;
    stream.on('data', (bytes) => (length += bytes.length));
    await new Promise((resolve) => (stream.destroyed ? resolve(0) : stream.once('close', resolve)));
    expect(length).toBeLessThan(MB);
  });

  test('but not while it sends a bulk stream slowly, or only watches', async () => {
    const health = new GrpcClient(server.grpc, 'grpc.health.v1.Health');
    const watch = health.read('Watch', {}).on('data', () => {});
    const ended = once(watch, 'error');
    const slow = new RawClient(server.url).request('POST', '/v1/indexes/slow/documents', '{}', 2 + 60);
    for (let sent = 0; sent < 60; sent++) await setTimeout(CLIENT_TIMEOUT_MS / 40).then(() => slow.socket.write(' '));
    expect(await slow.read(/\}$/)).toMatch(/^HTTP\/1.1 200[^]*"accepted":1/);
    watch.cancel();
    expect(await ended).toMatchObject([{ code: status.CANCELLED, details: 'Cancelled on client' }]);
    health.stub.close();
  });
});
