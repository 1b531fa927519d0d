import { once } from 'node:events';
import { status } from '@grpc/grpc-js';
import { SkerryClient } from '@skerry/client';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { skerry } from './testing/command.js';
import { GrpcClient } from './testing/grpc-client.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const KEY = { authorization: 'Bearer full' };
const MANY = 2500;
const scratch = new Scratch();
let server: Server;
let ingest: GrpcClient;
let search: GrpcClient;
let health: GrpcClient;

const books = [
  '{"id":"1","title":"On the Origin of Species","copies":9007199254740993}',
  '{"id":"2","title":"The Voyage of the Beagle","copies":2}',
  '{"id":"../3","title":"The Origin of the World","__proto__":"text"}',
];

const calls = async (method: string, code: string) => {
  const { text } = await server.call('GET', '/metrics', undefined, KEY);
  return Number(new RegExp(`_count{method="[\\w.]+/${method}",code="${code}"} (\\d+)`).exec(text)?.[1] ?? 0);
};

beforeAll(async () => {
  scratch.write('folder/locked.pdf', '%PDF-1.4 and nothing more');
  const limits = ['--max-limit', '1000', '--max-request-bytes', '4KB', '--max-record-bytes', '1MB'];
  const logs = ['--log-format', 'json', '--log-level', 'debug'];
  const flags = ['--api-key', 'full', '--read-key', 'read', ...limits, ...logs];
  server = await Server.start({ folders: [scratch.path('folder')], flags });
  ingest = new GrpcClient(server.grpc, 'skerry.v1.IngestService', 'full');
  search = new GrpcClient(server.grpc, 'skerry.v1.SearchService', 'read');
  health = new GrpcClient(server.grpc, 'grpc.health.v1.Health');

  await ingest.call('DefineIndex', {
    index: 'books',
    definitionJson: '{"fields": {"title": {"type": "text"}}, "shards": 2}',
  });
  await ingest.call('UpsertDocuments', { index: 'books', documentsJson: books, wait: true });
});
afterAll(async () => {
  for (const client of [ingest, search, health]) client?.stub.close();
  await server?.stop();
  scratch.remove();
});

test('a search gives what REST gives, and the two share cursors', async () => {
  const request = { query: 'origin', limit: 1, count: true, explain: true };
  const rest = await server.ok('POST', 'books/search', { ...request, highlight: true }, KEY);
  const answer = await search.call('Search', { index: 'books', ...request, highlight: {} });
  const [{ id, score, highlights, explanation }] = rest.hits;
  expect(answer).toMatchObject({ generation: rest.generation, total: 2, totalExact: true, cursor: rest.cursor });
  expect(answer.hits).toMatchObject([
    { id, score, explanation, highlights: [{ field: 'title', snippets: highlights.title }] },
  ]);

  const last = await search.call('Search', { index: 'books', ...request, cursor: rest.cursor });
  expect([id, last.hits[0].id].sort()).toEqual(['../3', '1']);
  expect(last.cursor).toBe('');
});

test('a field that is unset differs from one that is empty', async () => {
  const find = (request: object) => search.call('Search', { index: 'books', query: 'beagle', ...request });
  expect((await find({})).hits[0].documentJson).toBe(books[1]);
  expect((await find({ returnFields: {} })).hits[0].documentJson).toBe('{}');
  expect((await find({ returnFields: { names: ['copies'] } })).hits[0].documentJson).toBe('{"copies":2}');
  expect(await find({ limit: 0 })).toMatchObject({ total: 1, hits: [] });
  expect(await find({ generation: 0 })).toMatchObject({ total: 0 });
});

test('documents come back as they were sent', async () => {
  for (const json of books) {
    const { documentJson } = await search.call('GetDocument', { index: 'books', id: JSON.parse(json).id });
    expect(documentJson).toBe(json);
  }
});

test('indexes, failures and jobs can be listed, and documents and indexes deleted', async () => {
  const written = await ingest.call('UpsertDocuments', { index: 'brief', documentsJson: books });
  const first = { index: 'brief', id: JSON.parse(books[0]).id, minSequence: written.sequence };
  expect(await search.call('GetDocument', first)).toEqual({ documentJson: books[0] });
  const { sequence } = await ingest.call('DeleteDocument', { index: 'brief', id: '2' });
  expect((await search.call('Search', { index: 'brief', minSequence: sequence })).total).toBe(2);
  const { description, ...state } = await search.call('GetIndex', { index: 'brief' });
  const rest = await server.ok('GET', 'brief', undefined, KEY);
  expect(state).toMatchObject({ documents: 2, sequence, pending: 0 });
  expect(rest).toMatchObject({ name: description.name, ...JSON.parse(description.definitionJson) });

  await ingest.call('DeleteIndex', { index: 'brief' });
  const { indexes } = await search.call('ListIndexes');
  expect(indexes.map((index) => index.description.name)).toEqual(['books', 'files']);
  expect((await search.call('ListFailures', { index: 'files' })).failures).toMatchObject([{ id: 'locked.pdf' }]);
  const files = new SkerryClient({ url: server.url, apiKey: 'full' }).index('files');
  for (const [filter, length] of [
    [{ id: 'locked.pdf', after: 'a', limit: 1 }, 1],
    [{ id: 'other.pdf' }, 0],
    [{ after: 'locked.pdf' }, 0],
    [{ limit: 0 }, 0],
  ] as const) {
    expect((await search.call('ListFailures', { index: 'files', ...filter })).failures).toHaveLength(length);
    expect(await files.failures(filter)).toHaveLength(length);
  }
  expect((await ingest.call('ListJobs')).failed).toEqual([]);
  expect(await ingest.call('RetryJobs')).toEqual({ retried: 0 });
});

describe('streams', () => {
  test('documents are numbered across messages, and a bad one spoils only itself', async () => {
    const { stream, answer } = ingest.write('StreamDocuments');
    stream.write({ index: 'many', wait: true });
    const padding = 'lorem '.repeat(300);
    for (let n = 0; n < MANY; n += 100) {
      stream.write({
        documentsJson: Array.from({ length: 100 }, (_, i) => JSON.stringify({ id: `d${n + i}`, padding })),
      });
    }
    stream.end({ documentsJson: ['{"id": ', JSON.stringify({ padding: 'x'.repeat(1024 * 1024) })] });
    expect(await answer).toMatchObject({
      accepted: MANY,
      rejected: [{ position: MANY }, { position: MANY + 1, detail: expect.stringContaining('--max-record-bytes') }],
    });
  });

  test('a stream keeps to one index', async () => {
    const { stream, answer } = ingest.write('StreamDocuments');
    stream.write({ index: 'one' });
    stream.write({ index: 'other' });
    await expect(answer).rejects.toMatchObject({ code: status.INVALID_ARGUMENT });
  });

  test('an export waits for its reader, and gives every match of one generation once', async () => {
    const stream = search.read('Export', { index: 'many', query: 'lorem' });
    await once(stream, 'readable');
    await ingest.call('DeleteDocument', { index: 'many', id: `d${MANY - 1}`, wait: true });
    expect(await calls('Export', 'OK')).toBe(0);
    const messages = await stream.toArray();
    expect(messages.map(({ hit }) => hit.id)).toEqual(Array.from({ length: MANY }, (_, n) => `d${n}`));
    expect(new Set(messages.map(({ generation }) => generation)).size).toBe(1);
  });

  test('an export ends when its reader leaves', async () => {
    const stream = search.read('Export', { index: 'many' }).on('error', () => {});
    await once(stream, 'readable');
    stream.cancel();
    await expect.poll(() => calls('Export', 'CANCELLED')).toBe(1);
  });
});

test.each([
  ['Search', { index: 'none' }, status.NOT_FOUND, 'index-not-found'],
  ['Search', { index: 'books', query: 'a AND (' }, status.INVALID_ARGUMENT, 'query-syntax'],
  ['Search', { index: 'books', operator: 'xor' }, status.INVALID_ARGUMENT, 'invalid-request'],
  ['Search', { index: 'books', limit: 1001 }, status.INVALID_ARGUMENT, 'limit-exceeded'],
  ['Search', { index: 'books', generation: 999 }, status.FAILED_PRECONDITION, 'generation-gone'],
  ['Search', { index: 'books', query: 'a'.repeat(5000) }, status.RESOURCE_EXHAUSTED, 'too-large'],
  ['GetDocument', { index: 'books', id: '😀'.repeat(900) }, status.NOT_FOUND, 'document-not-found'],
  ['DefineIndex', { index: 'books', definitionJson: '{' }, status.INVALID_ARGUMENT, 'invalid-json'],
  ['UpsertDocuments', { documentsJson: books }, status.INVALID_ARGUMENT, 'invalid-request'],
])('refusal %#: %s', async (method, request, code, ownCode) => {
  const error = await (method in search.stub ? search : ingest).call(method, request).catch((error) => error);
  expect([error.code, error.metadata.get('skerry-error-code')]).toEqual([code, [ownCode]]);
});

test.each([
  ['skerry.v1.SearchService', 'ListIndexes', undefined, status.UNAUTHENTICATED],
  ['skerry.v1.SearchService', 'ListIndexes', 'wrong', status.UNAUTHENTICATED],
  ['skerry.v1.IngestService', 'ListJobs', 'read', status.PERMISSION_DENIED],
  ['skerry.peer.v1.PeerService', 'Describe', undefined, status.UNAUTHENTICATED],
  ['skerry.peer.v1.PeerService', 'Call', undefined, status.UNAUTHENTICATED],
  ['skerry.peer.v1.PeerService', 'Call', 'read', status.INVALID_ARGUMENT],
])('%s/%s with the key %s', async (service, method, key, code) => {
  const client = new GrpcClient(server.grpc, service, key);
  await expect(client.call(method)).rejects.toMatchObject({ code });
  client.stub.close();
});

test("a caller's deadline ends the server's wait", async () => {
  const waiting = search.call('Search', { index: 'books', minSequence: 999 }, { deadline: Date.now() + 1000 });
  await expect(waiting).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
  await expect
    .poll(async () => (await calls('Search', 'DEADLINE_EXCEEDED')) + (await calls('Search', 'CANCELLED')))
    .toBe(1);
});

test("the log has a request's id, by either protocol", async () => {
  search.metadata.set('x-request-id', 'by-grpc');
  await search.call('ListIndexes');
  await server.call('GET', '/v1/indexes', undefined, { ...KEY, 'x-request-id': 'by-rest' });
  await expect.poll(() => server.command.stdout).toMatch(/"requestId":"by-grpc"[^]*"requestId":"by-rest"/);
});

test('health checks need no key', async () => {
  expect(await health.call('Check')).toEqual({ status: 'SERVING' });
  expect(await health.call('Check', { service: 'skerry.v1.SearchService' })).toEqual({ status: 'SERVING' });
  await expect(health.call('Check', { service: 'other' })).rejects.toMatchObject({ code: status.NOT_FOUND });
});

test('reflection lists the public services, and spells fields as the files do', async () => {
  const reflection = new GrpcClient(server.grpc, 'grpc.reflection.v1.ServerReflection');
  const stream = reflection.stub.ServerReflectionInfo();
  stream.write({ listServices: '*' });
  const [list, file] = await stream.end({ fileContainingSymbol: 'skerry.v1.SearchService' }).toArray();
  reflection.stub.close();
  const names = list.listServicesResponse.service.map(({ name }) => name);
  expect(names.sort()).toEqual(['grpc.health.v1.Health', 'skerry.v1.IngestService', 'skerry.v1.SearchService']);
  expect(file.fileDescriptorResponse.fileDescriptorProto.join()).toContain('min_sequence');
});

test('a taken port gives one clear line', async () => {
  const port = server.grpc.split(':')[1];
  const { code, stderr } = await skerry(['serve', '--port', '0', '--grpc-port', port, '--data', scratch.path('data')]);
  expect(code).toBe(1);
  expect(stderr.split('\n')).toEqual([expect.stringMatching(`Port ${port} is already in use.*--grpc-port`), '']);
});

test('SIGTERM tells watchers, and lets a running stream finish', async () => {
  const { stream, answer } = ingest.write('StreamDocuments');
  stream.write({ index: 'books', documentsJson: ['{"id": "before"}'] });
  // One connection carries its calls in order, so the stream has reached the server once this is answered.
  await ingest.call('ListJobs');
  const watch = health.read('Watch', {});
  await once(watch, 'readable');

  const stopped = server.stop();
  expect(await watch.toArray()).toEqual([{ status: 'SERVING' }, { status: 'NOT_SERVING' }]);
  stream.end({ documentsJson: ['{"id": "after"}'] });
  expect((await answer).accepted).toBe(2);
  expect((await stopped).code).toBe(0);
});
