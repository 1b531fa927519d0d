import { rmSync, statSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Scratch } from '../testing/scratch.js';
import { Server } from '../testing/server.js';

const scratch = new Scratch();
const FINCH = `Notes from the islands

One finch was seen at dawn.
The finches differ, and each finch has its beak.
Darwin wrote of natural selection & the origin of species.
A <b>finch</b> sang.
Selection is natural.
`;
const METADATA = { author: 'Ada Byron', date: '-18941124', name: 'Field notes', 'Shelf mark': 'é 7', empty: '' };
const LONG_LINE = `petrel ${'and so on '.repeat(3000)}`;
let server: Server;

const span = (number: number, text: string) => `<span class="highlight${number}">${text}</span>`;
const get = async (path: string) => (await server.call('GET', path)).body;
const ids = async (query: string) => (await get(`/search/${encodeURIComponent(query)}`)).map(({ id }) => id);
const matches = async (route: string, id: string, query: string) =>
  (await get(`/${route}/${encodeURIComponent(id)}/${encodeURIComponent(query)}`))[0].matches;

beforeAll(async () => {
  scratch.write('data/notes/finch.txt', FINCH);
  scratch.write(
    'data/notes/finch.txt.metadata',
    '# about\nauthor = Ada \\\n  Byron\ndate:-18941124\nname Field notes\nShelf\\ mark=\\u00e9 7\nempty=\nlang=xx\ntimestamp=1',
  );
  scratch.write(
    'data/page one.html',
    '<title>Embedded</title><p>A long page on gulls, terns, auks, and just one finch.',
  );
  scratch.write('data/pt.txt', 'As informações sobre o reinício da sessão não foram enviadas aos usuários do sistema.');
  scratch.write('data/node_modules/finch~', 'A wren, as any other.');
  scratch.write('data/empty.txt', '');
  scratch.write('data/orphan.txt.metadata', 'author=Ada');
  for (let n = 0; n < 25; n++) scratch.write(`data/many/${n}.txt`, LONG_LINE);
  const limits = ['--max-limit', '10', '--max-clauses', '20', '--max-query-bytes', '200', '--max-depth', '8'];
  const args = [scratch.path('data'), scratch.path('index'), ...limits];
  server = await Server.startStandIn('reindxr', args, { ready: /Ready: / });
});
afterAll(async () => {
  await server.stop();
  scratch.remove();
});

describe('/search', () => {
  test('lists documents by score, with their metadata as it was written', async () => {
    const reply = await server.call('GET', '/search/finches?ignored=1');
    expect(reply.headers.get('content-type')).toMatch(/^application\/json/);
    expect(reply.body).toEqual([
      { id: 'notes/finch.txt', matches: [], metadata: METADATA },
      { id: 'page one.html', matches: [], metadata: {} },
    ]);
  });

  const FINCH_ONLY = ['notes/finch.txt'];
  test.each([
    ['finch beak', FINCH_ONLY],
    ['beak OR wren', ['node_modules/finch~', 'notes/finch.txt']],
    ['finch -gulls', FINCH_ONLY],
    ['"selection natural"~1', FINCH_ONLY],
    ['dar*', FINCH_ONLY],
    ['d?rwin^2', FINCH_ONLY],
    ['darvin~', FINCH_ONLY],
    ['/darw.n/', FINCH_ONLY],
    ['informação usuário', ['pt.txt']],
    ['lang:pt', ['pt.txt']],
    ['id:"notes/finch.txt"', FINCH_ONLY],
    ['id:finch', []],
    ['author:(ada byron)', FINCH_ONLY],
    ['author:(ada lovelace)', []],
    ['Author:ada', []],
    ['ada', []],
    ['name:field', FINCH_ONLY],
    ['name:finch', []],
    ['title:embedded', []],
    ['date:[18000101 TO 19000101]', FINCH_ONLY],
    ['date:{18941124 TO 19000101}', []],
    ['nofield:x OR beak', FINCH_ONLY],
    ['nofield:x beak', []],
    ['beak -nofield:x', FINCH_ONLY],
    ['finch metadataTimestamp:0', ['page one.html']],
    ['metadataTimestamp:[1 TO *]', FINCH_ONLY],
    ['the', []],
    ['beak OR (the a)', FINCH_ONLY],
    ['beak -the', FINCH_ONLY],
    ['"origin a species"', FINCH_ONLY],
    ['"the beak"', FINCH_ONLY],
    ['sessão -da', ['pt.txt']],
    ['-finch', []],
    ['(finch', []],
    ['timestamp:soon', []],
    [' ', []],
  ])('%s', async (query, expected) => expect((await ids(query)).sort()).toEqual(expected));

  test('a time is in epoch milliseconds', async () => {
    const time = (name: string) => Math.floor(statSync(scratch.path(`data/notes/${name}`)).mtimeMs);
    const query = `timestamp:${time('finch.txt')} metadataTimestamp:${time('finch.txt.metadata')}`;
    expect(await ids(query)).toEqual(FINCH_ONLY);
  });

  test('a plus is a space, and a slash may be raw', async () => {
    for (const path of ['finch+beak', '%2Bbeak/', 'id:%22notes/finch.txt%22', 'id:%22notes%2Ffinch.txt%22'])
      expect(await get(`/search/${path}`)).toMatchObject([{ id: 'notes/finch.txt' }]);
  });

  test('no cap holds, not even that on a page', async () => {
    expect(new Set(await ids('petrel')).size).toBe(25);
  });
});

describe('/snippets', () => {
  test('gives the three lines with most matches, the earlier first, with the text escaped', async () => {
    const best = [
      `The ${span(0, 'finches')} differ, and each ${span(0, 'finch')} has its beak.`,
      `One ${span(0, 'finch')} was seen at dawn.`,
      `A &lt;b&gt;${span(0, 'finch')}&lt;/b&gt; sang.`,
    ];
    const result = { id: 'notes/finch.txt', matches: best, metadata: METADATA };
    expect(await get('/snippets/the+finch')).toMatchObject([result, { id: 'page one.html' }]);
    expect(await get('/snippets/notes%2Ffinch.txt/finch')).toEqual([result]);
    expect(await get('/snippets/notes/finch.txt/finch')).toEqual([result]);
  });

  test('fills up from the top, without showing a line twice', async () => {
    expect(await matches('snippets', 'notes/finch.txt', 'dawn')).toEqual([
      `One finch was seen at ${span(0, 'dawn')}.`,
      'Notes from the islands\n',
      'The finches differ, and each finch has its beak.\n',
    ]);
  });

  test('a document need not match, nor have text', async () => {
    expect((await matches('snippets', 'notes/finch.txt', 'author:ada'))[0]).toBe('Notes from the islands\n');
    expect(await matches('snippets', 'empty.txt', 'finch')).toEqual([]);
  });

  test('each document is tagged in its own language', async () => {
    const [{ matches }] = await get(`/snippets/${encodeURIComponent('da informação')}`);
    expect(matches).toEqual([expect.stringContaining(`As ${span(0, 'informações')} sobre o reinício da sessão`)]);
  });

  test('a long list is streamed whole, and a client may leave it', async () => {
    await (await fetch(`${server.url}/snippets/petrel`)).body?.cancel();
    const { headers, body } = await server.call('GET', '/snippets/petrel');
    expect(headers.get('transfer-encoding')).toBe('chunked');
    expect(body.map(({ matches }) => matches)).toEqual(
      Array(25).fill([LONG_LINE.replace('petrel', span(0, 'petrel'))]),
    );
    expect(server.command.stderr).not.toMatch(/Warning|Error/);
  });
});

describe('/hl', () => {
  const tags = async (query: string) => (await matches('hl', 'notes/finch.txt', query))[0].match(/<span.*?<\/span>/gs);

  test('gives the whole text, with or without a match', async () => {
    const escaped = FINCH.replace('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    const tagged = escaped.replace('dawn', span(0, 'dawn'));
    expect(await get('/hl/notes/finch.txt/dawn')).toEqual([
      { id: 'notes/finch.txt', matches: [tagged], metadata: METADATA },
    ]);
    expect(await matches('hl', 'notes/finch.txt', 'walrus')).toEqual([escaped]);
    expect(await get('/hl/page+one.html/x')).toMatchObject([{ matches: [expect.stringContaining('gulls, terns')] }]);
    expect(await matches('hl', 'empty.txt', 'finch')).toEqual(['']);
  });

  test.each([
    ['beak dawn beak -sang', [span(1, 'dawn'), span(0, 'beak')]],
    ['dawn "natural selection"', [span(0, 'dawn'), span(1, 'natural selection')]],
    ['"origin of species"', [span(0, 'origin'), span(0, 'species')]],
    ['daw* darvin~1 [sand TO sant]', [span(0, 'dawn'), span(1, 'Darwin'), span(2, 'sang')]],
  ])('tags %s', async (query, expected) => expect(await tags(query)).toEqual(expected));
});

describe('errors', () => {
  test('an unknown id, or a query that does not parse, gives an empty document', async () => {
    for (const route of ['snippets', 'hl']) {
      expect(await get(`/${route}/..%2Fno.txt/finch`)).toEqual([{ id: '../no.txt', matches: [], metadata: {} }]);
      expect(await get(`/${route}/notes/finch.txt/(`)).toEqual([{ id: 'notes/finch.txt', matches: [], metadata: {} }]);
    }
    expect(await get('/snippets/(')).toEqual([]);
  });

  test.each([
    'GET /nothing',
    'GET /search',
    'GET /search/',
    'GET /hl/finch',
    'POST /search/finch',
    'GET /ada/search/x',
  ])('%s is not found', async (request) => {
    const [method, path] = request.split(' ');
    expect(await server.call(method, path)).toMatchObject({ status: 404, text: '{"error":"not found"}' });
  });

  test.each([
    ['w '.repeat(21), '--max-clauses'],
    ['w'.repeat(201), '--max-query-bytes'],
    [`${'('.repeat(9)}w${')'.repeat(9)}`, '--max-depth'],
  ])('a limit is refused by name', async (query, flag) => {
    const reply = await server.call('GET', `/search/${encodeURIComponent(query)}`);
    expect(reply).toMatchObject({ status: 400, body: { error: expect.stringContaining(flag) } });
  });

  test("skerry's own routes keep their shapes, other sites are refused, and there is no gRPC", async () => {
    expect((await server.ok('GET', 'files/search?q=beak')).hits).toMatchObject([{ id: 'notes/finch.txt' }]);
    expect((await server.call('GET', '/v1/nothing')).body.code).toBe('route-not-found');
    expect((await server.call('GET', '/search/finch', undefined, { origin: 'https://example.com' })).status).toBe(403);
    expect(server.command.stdout).not.toMatch(/grpc/i);
  });
});

test('changes are followed at every depth, those of metadata too', async () => {
  const found = (query: string) => expect.poll(() => ids(query));
  scratch.write('data/a/b/new.txt', 'A puffin.');
  scratch.write('data/a/b/new.txt.metadata', 'shelf=top');
  await found('puffin shelf:top').toEqual(['a/b/new.txt']);
  rmSync(scratch.path('data/a/b/new.txt.metadata'));
  await expect.poll(() => get('/search/puffin')).toEqual([{ id: 'a/b/new.txt', matches: [], metadata: {} }]);
  rmSync(scratch.path('data/a'), { recursive: true });
  await found('puffin').toEqual([]);
});
