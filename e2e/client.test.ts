import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { SkerryClient, SkerryError } from '@skerry/client';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { FaultyProxy, gatewayError, loseAnswer, pass, refuse, stall } from './testing/faulty-proxy.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const KEY = 'the-full-key';
const scratch = new Scratch();
let server: Server;
let proxy: FaultyProxy;

beforeAll(async () => {
  scratch.write('folder/note.txt', 'Order AB-12 has left.');
  const flags = ['--api-key', KEY, '--pattern', '([A-Z]+-\\d+)'];
  server = await Server.start({ folders: [scratch.path('folder')], flags });
  proxy = await FaultyProxy.to(server.url);
});
afterAll(async () => {
  proxy.close();
  await server.stop();
  scratch.remove();
});

const numbered = (count: number) => Array.from({ length: count }, (_, n) => ({ id: `d${n}`, n, text: 'finch' }));
const failureOf = (call: Promise<unknown>) =>
  call.then(
    () => expect.unreachable('The call succeeded.'),
    (error) => error,
  );
async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

/** What a server answers when a write does not come within its time limit. */
const late = refuse({ status: 504, code: 'timeout' });

let made = 0;

describe.each([
  ['node:http', undefined],
  ['fetch', fetch],
])('over %s', (transport, send) => {
  const connect = (options = {}) => new SkerryClient({ url: proxy.url, apiKey: KEY, fetch: send, ...options });
  const newIndex = (options = {}) => connect(options).index(`a/b c?${made++}`);

  test("every operation works, and reads see the client's writes with no waiting asked for", async () => {
    const client = connect();
    const books = client.index(`books over ${transport}`);
    const fields = { title: { type: 'text', analyzer: 'english' } } as const;
    expect(await books.define({ fields })).toMatchObject({ name: books.name, fields });
    await books.upsert([
      { id: 'a/1 ?#%', title: 'Finches' },
      { id: 'b', title: 'Pigeons' },
      { id: 'c', title: 'Barnacles' },
    ]);
    expect(await books.get('a/1 ?#%')).toEqual({ id: 'a/1 ?#%', title: 'Finches' });
    const snapshot = await books.createSnapshot('before');
    await books.delete('b');
    expect(await books.get('b')).toBeUndefined();
    await books.deleteByQuery('barnacle');
    expect((await books.search()).hits.map(({ id }) => id)).toEqual(['a/1 ?#%']);
    expect(await books.search({ snapshot: 'before' })).toMatchObject({ total: 3, generation: snapshot.generation });
    await books.releaseSnapshot('before');
    expect((await books.suggest('fin')).suggestions).toMatchObject([{ text: 'finches' }]);
    expect((await books.analyze({ field: 'title', text: 'Finches' })).tokens).toMatchObject([{ term: 'finch' }]);
    expect(await books.merge()).toMatchObject({ segments: 1 });
    expect(await books.failures()).toEqual([]);
    expect(await books.status()).toMatchObject({ documents: 1, pending: 0 });
    expect((await client.indexes()).map(({ name }) => name)).toContain(books.name);
    await books.drop();
    expect(await failureOf(books.get('c'))).toMatchObject({ code: 'index-not-found', status: 404 });

    expect((await client.index('files').matches({ contains: 'B-1' })).keys).toMatchObject([{ key: 'AB-12' }]);
    expect(await client.folders()).toEqual({ folders: [scratch.path('folder')], absent: [] });
    expect((await failureOf(client.forgetFolder('/not/absent'))).message).toContain('/not/absent');
    expect(await client.jobs()).toMatchObject({ failed: [] });
    expect(await client.retryJobs()).toEqual({ retried: 0 });
  });

  test('64-bit numbers and dates go in and out whole', async () => {
    const index = newIndex();
    await index.upsert([{ id: 'a', big: 2n ** 63n - 1n, when: new Date(0), text: '9223372036854775807' }]);
    const query = { type: 'range', field: 'big', gt: 2n ** 63n - 2n };
    const [hit] = (await index.search({ query, sort: ['big'] })).hits;
    expect(hit.sort).toEqual([2n ** 63n - 1n]);
    expect(hit.document).toEqual({ id: 'a', big: 2n ** 63n - 1n, when: new Date(0).toJSON(), text: `${hit.sort[0]}` });
  });

  test('pages and hits go through one generation, and fetch no more than is read', async () => {
    const index = newIndex();
    await index.upsert(Readable.from(numbered(25)));
    const seen = [];
    for await (const { document } of index.hits({ sort: ['n'], limit: 10 })) {
      if (seen.push(document.n) === 1) await index.delete('d20', { wait: true });
    }
    expect(seen).toEqual(numbered(25).map(({ n }) => n));
    expect((await all(index.pages('finch'))).map(({ hits }) => hits.length)).toEqual([10, 10, 4]);
    proxy.plan();
    await index.hits({ limit: 2 }).next();
    expect(proxy.seen).toHaveLength(1);
  });

  test('a file is imported as it is: from a stream, a blob or text', async () => {
    const index = newIndex();
    const csv = createReadStream(scratch.write('a.csv.gz', gzipSync('id;price\na;1,5\n')));
    expect(await index.import(csv, { format: 'csv', decimal: 'comma' })).toMatchObject({ accepted: 1 });
    expect(await index.import(new Blob(['[{"id": "b"}]']))).toMatchObject({ accepted: 1 });
    expect(await index.import('{"id": "c"}\n{', { format: 'json-lines' })).toMatchObject({ rejected: [{ line: 2 }] });
    expect(await index.get('a')).toEqual({ id: 'a', price: 1.5 });
  });

  test("an import whose source fails ends with the source's error", async () => {
    const broken = new Error('The disk is gone.');
    async function* contents() {
      yield '{"id": "a"}\n';
      throw broken;
    }
    expect(await failureOf(newIndex().import(contents()))).toMatchObject({ message: broken.message });
  });

  test('errors carry the code, the place and the request', async () => {
    const error = await failureOf(connect().index('files').search('a AND ('));
    expect(error).toBeInstanceOf(SkerryError);
    expect(error).toMatchObject({ code: 'query-syntax', status: 400, position: expect.any(Number) });
    expect(error.requestId).toMatch(/^[\da-f-]{36}$/);
    const refusal = await failureOf(newIndex({ apiKey: 'wrong' }).upsert(numbered(1)));
    expect(refusal).toMatchObject({ code: 'unauthorized', mayHaveWritten: false });
  });

  test('an id that a URL would take for a step never reaches another route', async () => {
    const index = newIndex();
    await index.upsert([{ id: '..' }, { id: 'kept' }]);
    if (send) expect(await failureOf(index.delete('..'))).toMatchObject({ code: 'invalid-argument' });
    else expect([await index.delete('..'), await index.get('..')]).toEqual([{ sequence: 2 }, undefined]);
    expect(await failureOf(index.delete(''))).toMatchObject({ code: 'invalid-argument' });
    expect(await index.get('kept')).toEqual({ id: 'kept' });
  });

  test('a read is repeated after a lost answer and a gateway error, but not after a refusal', async () => {
    const files = connect().index('files');
    proxy.plan(loseAnswer, gatewayError(502));
    expect((await files.search('order')).total).toBe(1);
    expect(proxy.seen).toHaveLength(3);
    proxy.plan(gatewayError(404));
    expect(await failureOf(files.status())).toMatchObject({ code: 'bad-answer', status: 404 });
  });

  test('an attempt ends at its time limit', async () => {
    const silent = await FaultyProxy.to(server.url);
    silent.plan(stall);
    const error = await failureOf(connect({ url: silent.url }).indexes({ timeoutMs: 50, retries: 0 }));
    expect(error.message).toContain('50 ms have passed');
    silent.close();
  });

  test.each([
    ['a lost answer', loseAnswer],
    ['a gateway error', gatewayError(502)],
    ['a failed store', refuse({ status: 503, code: 'unavailable' })],
    ['overload in its middle', refuse({ status: 429, code: 'overloaded', accepted: 1 })],
  ])('a write is not repeated after %s', async (_name, fault) => {
    proxy.plan(fault);
    expect(await failureOf(newIndex().upsert([{ text: 'no id' }]))).toMatchObject({ mayHaveWritten: true });
    expect(proxy.seen).toHaveLength(1);
  });

  test('with resend it is, and a document with no id is still there once', async () => {
    const index = newIndex({ resend: true });
    proxy.plan(loseAnswer);
    await index.upsert([{ text: 'no id' }, { id: null }]);
    expect(proxy.seen).toHaveLength(2);
    expect((await index.search()).total).toBe(2);
    proxy.plan(loseAnswer);
    expect(await failureOf(index.import('{"text": "no id"}'))).toMatchObject({ mayHaveWritten: true });
  });

  test('a write that was refused whole is repeated, after Retry-After', async () => {
    const overloaded = (after: string) => refuse({ status: 429, code: 'overloaded' }, { 'retry-after': after });
    const timers = vi.spyOn(globalThis, 'setTimeout');
    proxy.plan(overloaded('1'));
    expect(await newIndex().upsert([{ text: 'no id' }])).toMatchObject({ accepted: 1 });
    expect(timers.mock.calls.some(([, ms]) => ms > 1000 && ms <= 1100)).toBe(true);
    timers.mockRestore();
    proxy.plan(overloaded('3600'));
    expect(await failureOf(newIndex().delete('a'))).toMatchObject({ retryAfterMs: 3_600_000, mayHaveWritten: false });
  });

  test('a server that is not there has written nothing', async () => {
    const gone = await FaultyProxy.to(server.url);
    gone.close();
    const error = await failureOf(newIndex({ url: gone.url, retries: 1 }).delete('a'));
    expect(error).toMatchObject({ code: 'unreachable', mayHaveWritten: false, cause: { code: 'ECONNREFUSED' } });
  });

  test('a signal ends a request, the pause before the next, and the wait for a source', async () => {
    const index = newIndex();
    for (const fault of [stall, refuse({ status: 429, code: 'overloaded' }, { 'retry-after': '59' })]) {
      const stop = new AbortController();
      proxy.plan((...given) => [fault(...given), setTimeout(() => stop.abort('Enough.'), 50)]);
      expect(await failureOf(index.status({ signal: stop.signal }))).toBe('Enough.');
      expect(proxy.seen).toHaveLength(1);
    }
    const silent = new Readable({ objectMode: true, read() {} });
    expect(await failureOf(index.upsert(silent, { signal: AbortSignal.timeout(1) }))).toBeInstanceOf(DOMException);
  });
});

describe('a bulk write', () => {
  const newIndex = () => new SkerryClient({ url: proxy.url, apiKey: KEY }).index(`bulk${made++}`);

  test('names rejected documents by their place, across batches, and the later of two ids wins', async () => {
    const index = newIndex();
    const documents = [...numbered(5), { id: '' }, { id: 'd0', n: 100 }, { id: 'x', n: 'no number' }];
    const progress = [];
    const result = await index.upsert(documents, { batchSize: 50, onProgress: (now) => progress.push(now.accepted) });
    expect(result).toMatchObject({ accepted: 6, rejectedCount: 2, rejected: [{ position: 5 }, { position: 7 }] });
    expect(progress).toEqual([2, 4, 6, 6]);
    expect(await index.get('d0')).toEqual({ id: 'd0', n: 100 });
  });

  test('reads only a batch ahead of the server, and on a failure closes the source and says what was written', async () => {
    let read = 0;
    let isClosed = false;
    function* endless() {
      try {
        for (;;) yield { id: `d${read++}` };
      } finally {
        isClosed = true;
      }
    }
    proxy.plan(pass, gatewayError(400));
    const error = await failureOf(newIndex().upsert(endless(), { batchSize: 20 }));
    await setImmediate();
    expect([error.written.accepted, read, isClosed]).toEqual([2, 6, true]);
  });

  test('sends what a slow source has given without waiting for more', async () => {
    const source = new Readable({ objectMode: true, read() {} });
    source.push({ id: 'early' });
    const result = await newIndex().upsert(source, { batchMs: 1, onProgress: () => source.push(null) });
    expect(result.accepted).toBe(1);
  });

  test('keeps what a failing source gave, and ends with its error', async () => {
    const index = newIndex();
    async function* failing() {
      yield { id: 'a' };
      throw new RangeError('The source broke.');
    }
    await expect(index.upsert(failing())).rejects.toThrow(RangeError);
    expect(await index.get('a')).toEqual({ id: 'a' });
  });
});

test('reads ask for the last own write, and outlive an index that another has made again', async () => {
  const [mine, theirs] = [1, 2].map(() => new SkerryClient({ url: proxy.url, apiKey: KEY }).index('again'));
  await mine.upsert(numbered(3), { batchSize: 1 });
  proxy.plan();
  await Promise.all([mine.get('d0'), mine.failures(), mine.failures({ readOwnWrites: false })]);
  expect(proxy.seen.filter((path) => path.endsWith('?minSequence=3'))).toHaveLength(2);
  await theirs.drop();
  await theirs.upsert([{ id: 'new' }], { wait: true });
  proxy.plan(late);
  expect(await mine.get('new')).toEqual({ id: 'new' });
});

test('a read waits again for a write that is slow to come, but a slow search is not run again', async () => {
  const index = new SkerryClient({ url: proxy.url, apiKey: KEY }).index('slow');
  await index.upsert(numbered(1));
  proxy.plan(late);
  expect((await index.search()).total).toBe(1);
  proxy.plan(late);
  expect(await failureOf(index.search())).toMatchObject({ code: 'timeout' });
});

test.each([{ url: 'localhost:8123' }, { url: 'http://' }, { apiKey: 'a\nb' }])('%o is refused at once', (options) => {
  expect(() => new SkerryClient(options)).toThrow(SkerryError);
});
