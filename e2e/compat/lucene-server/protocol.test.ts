import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { skerry } from '../../testing/command.js';
import { answerOf, BIG_ENDIAN, LuceneServer, named, type LuceneIndex } from '../../testing/lucene-server.js';

const LIMITS = {
  'max-record-bytes': '2MB',
  'max-request-bytes': '64KB',
  'max-file-bytes': '1KB',
  'max-query-bytes': '2KB',
  'max-buffer-bytes': '2MB',
  'max-answer-bytes': '200KB',
  'max-depth': '12',
  'max-clauses': '8',
  'max-limit': '50',
  'max-fields': '4',
  'max-rejections': '1',
};
const flags = Object.entries(LIMITS).flatMap(([name, value]) => [`--${name}`, value]);
const server = new LuceneServer([
  ...flags,
  '-ipPort',
  'localhost:0',
  '-maxHTTPThreadCount',
  '4',
  '--totalHits',
  'object',
]);
const hasty = new LuceneServer(['--client-timeout-ms', '2000', '--search-timeout-ms', '300']);
let index: LuceneIndex;

beforeAll(async () => {
  await Promise.all([server.start(), hasty.start()]);
  index = await server.indexWith('main', { body: { type: 'text', store: true } }, [
    { body: 'café' },
    { body: `big ${'x '.repeat(150_000)}` },
  ]);
});
afterAll(() => Promise.all([server.stop(), hasty.stop()]));

async function withHeaders(path: string, headers: Record<string, string>) {
  const [response] = await once(
    request(`${server.url}/${path}`, { method: 'POST', headers }).end('{"indexName": "main"}'),
    'response',
  );
  response.resume();
  return response.statusCode;
}

describe('HTTP', () => {
  it('answers JSON, whatever the content type, and errors as plain text', async () => {
    const good = await server.post('indexStatus', '{"indexName": "main"}  \n', {
      'content-type': 'text/html; charset=utf-16',
    });
    expect([good.status, good.headers.get('content-type')]).toEqual([200, 'application/json']);
    const bad = await server.post('indexStatus', {});
    expect([bad.status, bad.headers.get('content-type'), bad.text]).toEqual([
      500,
      'text/plain; charset=utf-8',
      'indexStatus > indexName: required parameter "indexName" is missing',
    ]);
  });

  it("gives Lucene 9's totalHits on request, and takes the encoding from Charset", async () => {
    const body = Buffer.from('{"indexName": "main", "queryText": "café"}', 'latin1');
    expect(JSON.parse((await server.post('search', body, { charset: 'ISO-8859-1' })).text).totalHits).toEqual({
      value: 1,
      relation: 'EQUAL_TO',
    });
  });

  it.each([
    ['{"indexName": "x", "extra": 1}', 'createIndex > extra: param extra is unrecognized'],
    ['{"indexName": "x", "__proto__": {}}', 'param __proto__ is unrecognized'],
    ['{"indexName": "x"} more', 'could not parse HTTP request data as JSON'],
    ['["x"]', 'it must be an object'],
    [Buffer.from('{"indexName": "x\xff"}', 'latin1'), 'not valid UTF-8'],
    ['{"indexName": "x", "rootDir": null}', 'createIndex > rootDir: expected string but got null'],
    ['{"indexName": "../x"}', 'invalid name'],
  ])('refuses %s with no side effect', async (body, message) => {
    expect(await server.refused('createIndex', body)).toContain(message);
    expect(await server.index('x').refused('indexStatus')).toContain('was not yet created');
  });

  it('takes __proto__ as the name of an index', async () => {
    await server.index('__proto__').ok('createIndex');
    expect(await server.index('__proto__').ok('indexStatus')).toEqual({ status: 'stopped' });
    expect(await server.index('constructor').refused('indexStatus')).toContain('was not yet created');
  });

  it.each([
    ['searchMore', 'there is no command'],
    ['constructor', 'there is no command'],
    ['search2', 'search2 is not supported'],
    ['linkNode', 'linkNode is not supported'],
    ['plugins/x/site/a.html', 'Java plugins'],
  ])('has no %s', async (path, message) => {
    expect(await server.refused(path, {}, 404)).toContain(message);
  });

  it('takes a command that is compressed', async () => {
    expect(await server.ok('indexStatus', gzipSync('{"indexName": "main"}'))).toEqual({ status: 'started' });
  });

  it('needs POST for a command', async () => {
    expect(await (await fetch(`${server.url}/shutdown`)).text()).toContain('must be sent with POST');
  });

  it('serves the same indices at each address', async () => {
    const response = await fetch(`${server.addresses[1].url}/indexStatus`, {
      method: 'POST',
      body: '{"indexName": "main"}',
    });
    expect([server.addresses[1].url.includes('localhost'), await response.json()]).toEqual([
      true,
      { status: 'started' },
    ]);
  });

  it('describes every command in help and at /docs', async () => {
    const { message, 'Available Handlers': handlers } = await server.ok('help', { message: 'hi' });
    expect([message, handlers.search.parameters.topHits]).toMatchObject([
      'hi',
      { type: 'integer', default: 10, required: false },
    ]);
    const page = async (path) => (await fetch(`${server.url}/${path}`)).text();
    const list = await page('doc');
    for (const name of Object.keys(handlers)) {
      expect(list).toContain(`href="?method=${name}"`);
      expect(await page(`docs?method=${name}`)).toContain(`<h1>${name}</h1>`);
    }
    expect(await page('docs?method=search')).toMatch(/FuzzyQuery.*maxExpansions<\/code> <small>integer, default 50/);
    expect(await page('docs?method=registerFields')).toMatch(/EnglishAnalyzer.*stemExclusionSet.*WordDelimiter/);
    const unknown = await fetch(`${server.url}/docs?method=<script>`);
    expect([unknown.status, unknown.headers.get('content-type')]).toEqual([404, 'text/plain; charset=utf-8']);
  });
});

describe('without a key', () => {
  it('refuses a foreign Host or Origin', async () => {
    expect(await withHeaders('search', { host: 'pages.test' })).toBe(403);
    expect(await withHeaders('deleteIndex', { origin: 'http://pages.test' })).toBe(403);
    expect(await withHeaders('search', { origin: server.url })).toBe(200);
  });

  it.each([
    [['-ipPort', '0.0.0.0:0'], 'Set --api-key'],
    [['-ipPort', 'a:b'], '-ipPort must be host or host:port'],
    [['-ipPort', 'localhost:65535'], 'the binary port is the next one'],
  ])('does not start with %j', async (args, message) => {
    const outcome = await skerry(['compat', 'lucene-server', '-stateDir', server.scratch.path('unused'), ...args]);
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  });

  it('keeps paths and hosts within those that are allowed', async () => {
    const outside = server.scratch.write('outside/words', '1\u001fsecret\u001f\n');
    symlinkSync(server.scratch.path('outside'), server.scratch.path('state/link'));
    for (const rootDir of ['outside/new', 'state/../outside/new', 'state/link/new']) {
      expect(await server.refused('createIndex', { indexName: 'x', rootDir }, 403)).toContain('--request-roots');
    }
    expect(existsSync(server.scratch.path('outside/new'))).toBe(false);
    for (const localFile of [outside, 'state/link/words']) {
      const build = { suggestName: 's', class: 'InfixSuggester', analyzer: 'StandardAnalyzer', source: { localFile } };
      expect(await index.refused('buildSuggest', build, 403)).toContain('--request-roots');
    }
    const replica = { mode: 'replica', primaryGen: 0, primaryAddress: '127.0.0.1', primaryPort: hasty.binaryPort };
    expect(await server.index('__proto__').refused('startIndex', replica, 403)).toContain('--request-hosts');
  });
});

describe('limits', () => {
  const nest = (depth) => (depth === 0 ? 'MatchAllDocsQuery' : { class: 'ConstantScoreQuery', query: nest(depth - 1) });
  const terms = (count) => Array.from({ length: count }, (_, i) => `w${i}`);
  const huge = 'x'.repeat(2_200_000);

  it.each([
    ['search', { queryText: 'x'.repeat(70_000) }, '--max-request-bytes'],
    ['search', { queryText: 'x'.repeat(3000) }, '--max-query-bytes'],
    ['search', { query: { class: 'PrefixQuery', field: 'body', term: 'x'.repeat(3000) } }, '--max-query-bytes'],
    ['search', { query: nest(13) }, '--max-depth'],
    ['search', { queryText: `${'('.repeat(13)}x${')'.repeat(13)}` }, '--max-depth'],
    ['search', { queryText: terms(9).join(' ') }, '--max-clauses'],
    ['search', { query: { class: 'PhraseQuery', field: 'body', terms: terms(9) } }, '--max-clauses'],
    ['search', { topHits: 51 }, '--max-limit'],
    ['search', { queryText: 'big', retrieveFields: ['body'] }, '--max-answer-bytes'],
    [
      'registerFields',
      { fields: Object.fromEntries(terms(4).map((name) => [name, { type: 'atom' }])) },
      '--max-fields',
    ],
    ['addDocument', { fields: { body: huge } }, '--max-record-bytes'],
    ['bulkAddDocument', { documents: [{ fields: { body: huge } }] }, '--max-record-bytes'],
    ['bulkAddDocument', { documents: [{ fields: { body: nest(13) } }, {}] }, '--max-rejections'],
    ['bulkAddDocuments', { documents: [nest(13)] }, '--max-depth'],
  ])('holds %s to its limit (%#)', async (command, body, flag) => {
    expect(await index.refused(command, body)).toContain(flag);
  });

  it("holds a row on the binary port, and a suggester's file, to their limits", async () => {
    expect(await server.csv('main', `body\n"${huge}`)).toEqual({
      status: 1,
      text: expect.stringContaining('--max-record-bytes'),
    });
    const source = { localFile: server.scratch.write('state/words', 'x'.repeat(2000)) };
    expect(
      await index.refused('buildSuggest', {
        suggestName: 's',
        class: 'InfixSuggester',
        analyzer: 'StandardAnalyzer',
        source,
      }),
    ).toContain('--max-file-bytes');
  });

  it('refuses a stream while others fill the memory, and goes on searching', async () => {
    const opening = Buffer.concat([
      BIG_ENDIAN,
      Buffer.from(`${named('bulkCSVAddDocument')},main\nbody\n${'x'.repeat(1_500_000)}`),
    ]);
    const sockets = [server.connect(), server.connect()];
    const answers = sockets.map((socket) => answerOf(socket));
    for (const socket of sockets) socket.write(opening);
    expect(await Promise.race(answers)).toEqual({ status: 1, text: expect.stringContaining('--max-buffer-bytes') });
    expect((await index.search({ queryText: 'café' })).hits).toHaveLength(1);
    for (const socket of sockets) socket.destroy();
  });

  it('ends a costly search at its own time or the limit, and answers others', async () => {
    const slow = await hasty.indexWith('slow', { body: { type: 'text' } });
    await slow.add(...Array.from({ length: 40 }, () => ({ body: 'a b '.repeat(10_000) })));
    const phrase = (slop) => ({ occur: 'should', query: { class: 'PhraseQuery', terms: [...'ab'.repeat(10)], slop } });
    const query = {
      class: 'BooleanQuery',
      field: 'body',
      subQueries: Array.from({ length: 50 }, (_, i) => phrase(1000 + i)),
    };
    expect(await slow.search({ query, timeoutSec: 0.05 })).toMatchObject({ hitTimeout: true, hits: [] });
    const costly = slow.refused('search', { query });
    expect(await slow.ok('indexStatus')).toEqual({ status: 'started' });
    expect(await costly).toContain('--search-timeout-ms');
    expect(await slow.refused('search', { searcher: { version: 2 ** 50 } })).toContain('did not arrive within 300 ms');
  });

  it('gives up on a silent client, on both ports', async () => {
    const [silent, stalled] = [hasty.connect(), hasty.connect()];
    stalled.write(Buffer.concat([BIG_ENDIAN, Buffer.from(`${named('bulkCSVAddDocument')},slow\nbody\nhalf a row`)]));
    const http = connect(Number(new URL(hasty.url).port), '127.0.0.1');
    http.write('POST /search HTTP/1.1\r\nhost: localhost\r\ncontent-length: 99\r\n\r\n{"index');
    const [nothing, frame, [head]] = await Promise.all([answerOf(silent), answerOf(stalled), once(http, 'data')]);
    http.destroy();
    expect([nothing, frame]).toEqual([undefined, { status: 1, text: expect.stringContaining('--client-timeout-ms') }]);
    expect(String(head)).toMatch(/^HTTP\/1.1 408/);
  });
});
