import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Server } from './testing/server.js';

const WORDS = ['auk', 'booby', 'cormorant', 'dunlin', 'eider', 'fulmar', 'gannet'];
const FIELDS = { body: { type: 'text' }, kind: { type: 'keyword' }, n: { type: 'long' } };

/** The word at place `p` is in every (p + 1)th document, one to three times. */
const DOCUMENTS = Array.from({ length: 420 }, (_, n) => ({
  id: `d${n}`,
  n,
  kind: n % 2 ? 'odd' : 'even',
  body: WORDS.map((word, place) => (n % (place + 1) === 0 ? `${word} `.repeat(1 + ((n % 11) % 3)) : '')).join(''),
}));

let server: Server;
const search = (request: object, index = 'one') => server.ok('POST', `${index}/search`, request);

async function load(index: string, shards: number) {
  await server.ok('PUT', index, { fields: FIELDS, shards });
  for (const from of [0, 140, 280]) {
    await server.ok('POST', `${index}/documents?wait=true`, DOCUMENTS.slice(from, from + 140));
  }
}

async function pages(request: object, index: string, between?: () => Promise<unknown>) {
  const all = [await search(request, index)];
  while (all.at(-1).cursor) {
    await between?.();
    all.push(await search({ ...request, cursor: all.at(-1).cursor }, index));
  }
  return all;
}

beforeAll(async () => {
  server = await Server.start();
  await Promise.all([load('one', 1), load('three', 3)]);
});
afterAll(() => server?.stop());

test.each([
  [{}, 420],
  [{ query: 'booby cormorant' }, 280],
  [{ query: 'booby cormorant', operator: 'and' }, 70],
  [{ query: 'cormorant', filter: 'kind:odd' }, 70],
  [{ query: '"fulmar gannet"' }, 10],
  [{ query: '*net' }, 60],
  [{ query: 'n:[10 TO 20}' }, 10],
  [{ query: 'eidre~1 -booby' }, 42],
])('%j finds %i documents, with the same scores on 3 shards as on 1', async (request, total) => {
  const scores = async (index: string) => {
    const answer = await search({ ...request, count: true, limit: 500 }, index);
    expect(answer).toMatchObject({ total, totalExact: true, hits: { length: total } });
    return Object.fromEntries(answer.hits.map((hit) => [hit.id, hit.score]));
  };
  expect(await scores('three')).toEqual(await scores('one'));
});

test('GET and POST give one answer', async () => {
  const url = 'one/search?q=gannet&filter=kind:odd&limit=2&count&return=n,kind&highlight=body&explain=true';
  const request = { query: 'gannet', filter: 'kind:odd', limit: 2, count: true, explain: true };
  const posted = await search({ ...request, return: ['n', 'kind'], highlight: ['body'] });
  expect(await server.ok('GET', url)).toEqual({ ...posted, tookMs: expect.any(Number) });

  const [best] = posted.hits;
  expect(Object.keys(best.document)).toEqual(['n', 'kind']);
  expect(best.highlights.body[0]).toContain('<mark>gannet</mark>');
  expect(best.explanation.value).toBe(best.score);
});

test('highlighting the default fields passes over those that hold no words', async () => {
  await server.ok('PUT', 'mixed', { fields: FIELDS, defaultFields: ['body^2', 'n'] });
  await server.ok('POST', 'mixed/documents?wait=true', { body: 'room 7', n: 7 });
  const { hits } = await search({ query: '7', highlight: true }, 'mixed');
  expect(hits[0].highlights).toEqual({ body: ['room <mark>7</mark>'] });
});

test('a limit of 0 only counts', async () => {
  const answer = await search({ query: 'gannet', limit: 0 });
  expect(answer).toMatchObject({ total: 60, totalExact: true, hits: [] });
  expect(answer).not.toHaveProperty('cursor');
});

describe('paging', () => {
  test.each([
    ['one', { query: 'fulmar gannet', limit: 40 }, [40, 40, 40]],
    ['three', { query: 'fulmar gannet', limit: 50, count: true }, [50, 50, 20]],
    ['three', { limit: 210 }, [210, 210]],
  ])('through %s with %j gives every hit once, and no empty last page', async (index, request, sizes) => {
    const all = await pages(request, index);
    expect(all.map((page) => page.hits.length)).toEqual(sizes);
    expect(all.flatMap((page) => page.hits)).toEqual((await search({ ...request, limit: 500 }, index)).hits);
  });

  test('stays at its generation while the index changes', async () => {
    await load('moving', 2);
    const before = await search({ query: 'gannet', limit: 500 }, 'moving');
    const doomed = before.hits.map((hit) => hit.id);
    const remove = () => server.ok('DELETE', `moving/documents/${doomed.pop()}?wait=true`);
    const all = await pages({ query: 'gannet', limit: 20 }, 'moving', remove);
    expect(all.flatMap((page) => page.hits)).toEqual(before.hits);

    const count = async (generation?: number) =>
      (await search({ query: 'gannet', count: true, generation }, 'moving')).total;
    expect([await count(before.generation), await count()]).toEqual([60, 58]);
  });

  test('refuses a cursor from another search', async () => {
    const { cursor } = await search({ query: 'auk' });
    for (const [index, request] of [
      ['one', { query: 'booby', cursor }],
      ['three', { query: 'auk', cursor }],
      ['one', { query: 'auk', cursor, generation: 0 }],
      ['one', { query: 'auk', cursor: cursor.slice(0, -3) }],
    ]) {
      expect((await server.call('POST', `/v1/indexes/${index}/search`, request)).body.code).toBe('invalid-cursor');
    }
  });
});

test('searches that run during commits each see one whole generation', async () => {
  const rewrite = (round: number) =>
    server.ok(
      'POST',
      'swaps/documents?wait=true',
      ['a', 'b', 'c', 'd'].map((id) => ({ id, round })),
    );
  await server.ok('PUT', 'swaps', { shards: 3 });
  await rewrite(0);
  let isWriting = true;
  const read = async () => {
    while (isWriting) {
      const rounds = (await search({}, 'swaps')).hits.map((hit) => hit.document.round);
      expect(rounds).toEqual(Array(4).fill(rounds[0]));
    }
  };
  const write = async () => {
    for (let round = 1; round <= 12; round++) await rewrite(round);
  };
  await Promise.all([read(), read(), write().finally(() => (isWriting = false))]);
});

describe('a bad request', () => {
  test('that does not parse gets the position', async () => {
    const { status, headers, body } = await server.call('GET', '/v1/indexes/one/search?q=auk+)+booby');
    expect(status).toBe(400);
    expect(headers.get('content-type')).toContain('application/problem+json');
    expect(body).toMatchObject({ code: 'query-syntax', position: 4 });
  });

  test.each([
    [{ filter: '(' }, 400, 'query-syntax', 'filter'],
    [{ qeury: 'a' }, 400, 'invalid-request', '"qeury"'],
    [{ sort: ['nope'] }, 400, 'invalid-argument', '"nope"'],
    [{ limit: 10_001 }, 400, 'limit-exceeded', '--max-limit'],
    [{ query: 'a'.repeat(65_537) }, 400, 'limit-exceeded', '--max-query-bytes'],
    [{ query: 'a '.repeat(1025) }, 400, 'too-complex', '1024'],
    [{ query: `${'('.repeat(65)}a${')'.repeat(65)}` }, 400, 'too-complex', '64'],
    [{ generation: 999 }, 410, 'generation-gone', '999'],
    ['{"query":', 400, 'invalid-json', 'JSON'],
    [' '.repeat(2 ** 21), 413, 'too-large', '--max-request-bytes'],
  ])('%# names its cause', async (request, status, code, cause) => {
    const reply = await server.call('POST', '/v1/indexes/one/search', request);
    expect(reply.status).toBe(status);
    expect(reply.body).toMatchObject({ status, code, detail: expect.stringContaining(cause) });
  });

  test.each([
    ['café', 'Percent-encode'],
    ['two words', '%20'],
  ])('with a raw %s in its URL is told to encode it', async (query, advice) => {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
    socket.write(`GET /v1/indexes/one/search?q=${query} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
    const [head, body] = (await text(socket)).split('\r\n\r\n');
    expect(head).toContain('HTTP/1.1 400');
    expect(JSON.parse(body).detail).toContain(advice);
  });

  test.each([
    ['/v1/indexes/none/search', 404, 'index-not-found'],
    ['/v1/indexes/one?verbose', 400, 'invalid-request'],
    ['/v1/indexes/%E0%A4%A', 400, 'invalid-request'],
    ['/v2', 404, 'route-not-found'],
  ])('for %s is a %i', async (path, status, code) => {
    expect(await server.call('GET', path)).toMatchObject({ status, body: { code } });
  });
});
