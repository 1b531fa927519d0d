import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { loadSync } from '@grpc/proto-loader';
import { PROTO_FOLDER } from '@skerry/api';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { docxOf, wordParagraph, zipOf } from '../libs/extract/src/testing/extract.js';
import { listenOnLoopback } from '../tools/test-servers/ports.js';
import { awsVariables } from '../tools/test-servers/servers.js';
import { skerry } from './testing/command.js';
import { GrpcClient } from './testing/grpc-client.js';
import { messagePrefix, rawCall } from './testing/raw-client.js';
import { accessByRoute, accessOf, KEYS, LISTING_ROUTES, routesOf, statusOf } from './testing/route-access.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const scratch = new Scratch();
afterAll(() => scratch.remove());

describe('a server with keys', () => {
  let server: Server;

  beforeAll(async () => {
    const env = { ...LISTING_ROUTES, SKERRY_API_KEY: KEYS.full };
    server = await Server.start({ env, flags: ['--read-key', KEYS.read, '--log-level=debug', '--log-format=json'] });
  });
  afterAll(() => server.stop());

  /** A route that is not named here needs the read key to GET, and else the full key. */
  const EXCEPTIONS = [
    ['public', /^(GET|HEAD) \/(healthz|readyz|openapi\.json|docs(\/.*)?|assets\/.*)?$/],
    ['read', /^POST \/v1\/indexes\/:index\/(search|suggest|analyze)$/],
    ['full', /^(GET|HEAD) \/v1\/(jobs|folders)$/],
  ] as const;

  test('guards every route that it has, and says nothing of those that it lacks', async () => {
    const routes = routesOf(server);
    expect(routes).toEqual(expect.arrayContaining(['GET /metrics', 'POST /v1/indexes/:index/documents']));
    const expected = (route: string) =>
      EXCEPTIONS.find(([, pattern]) => pattern.test(route))?.[0] ?? (/^(GET|HEAD) /.test(route) ? 'read' : 'full');
    expect(await accessByRoute(server)).toEqual(Object.fromEntries(routes.map((route) => [route, expected(route)])));
    expect(await statusOf(server, 'GET /nowhere', {})).toBe(401);
  });

  test("guards every gRPC method that a .proto file declares, the peers' among them", async () => {
    const files = readdirSync(PROTO_FOLDER, { recursive: true }).filter((name) => name.endsWith('.proto'));
    const declared = Object.values(loadSync(files, { includeDirs: [PROTO_FOLDER] }));
    const methods = declared.flatMap((each) => Object.values(each).flatMap((method) => method?.path?.slice(1) ?? []));
    expect(methods).toContain('skerry.peer.v1.PeerService/Call');

    for (const method of methods) {
      const access = await accessOf(async (key) => {
        const call = rawCall(server.grpc, method, key ? { authorization: `Bearer ${key}` } : {});
        // No method can read this, so none does anything.
        call.stream.end(Buffer.concat([messagePrefix(1), Buffer.of(0xff)]));
        return { unauthorized: 401, forbidden: 403 }[(await call.status).ownCode] ?? 400;
      });
      const isRead = /\.(Search|Peer)Service\//.test(method);
      expect(access, method).toBe(method.startsWith('grpc.health.') ? 'public' : isRead ? 'read' : 'full');
    }
  });

  test('shows no key in its log, its metrics or its errors', async () => {
    const shown = [];
    for (const key of Object.values(KEYS)) {
      for (const authorization of [`Bearer ${key}`, `Basic ${key}`, key]) {
        shown.push((await server.call('PUT', '/v1/indexes/x', '{', { authorization })).text);
      }
      shown.push((await server.call('GET', `/v1/indexes?key=${key}`)).text);
    }
    shown.push((await server.call('GET', '/metrics', undefined, { authorization: `Bearer ${KEYS.read}` })).text);
    await server.command.printed(/GET \/metrics answered 200/);
    const everything = [...shown, server.command.stdout, server.command.stderr].join();
    expect(everything).toContain('SearchService/Search answered UNAUTHENTICATED');
    expect(everything).not.toMatch(/(full|read|wrong)-key-/);
  });
});

test.each([
  [['--store', 's3://name:pass-5Kd1@bucket/prefix'], 1],
  [['--store', 's3://bucket/prefix'], 1],
  [['--store', 'ftp://name:pass-5Kd1@127.0.0.1/prefix'], 1],
  [['--redis', 'redis://:pass-5Kd1@127.0.0.1:port'], 2],
  [['--api-key', 'pass-5Kd1 and more'], 2],
])('a refusal of %j does not show the secret', async (flags, exitCode) => {
  const places = [scratch.folder('empty'), '--data', scratch.path('refused'), '--port=0', '--log-level=debug'];
  const refusing = createServer((_request, response) => response.writeHead(403).end());
  onTestFinished(() => void refusing.close());
  const env = awsVariables({
    endpoint: `http://127.0.0.1:${await listenOnLoopback(refusing)}`,
    credentials: { accessKeyId: 'name', secretAccessKey: 'pass-5Kd1' },
  });
  const { code, stdout, stderr } = await skerry(['serve', ...places, ...flags], { env });
  expect([code, stdout + stderr]).toEqual([exitCode, expect.not.stringContaining('pass-5Kd1')]);
});

describe('a server without keys', () => {
  const NAMES = ['../x', '__proto__', 'constructor', 'toString'];
  /** `Object.fromEntries` makes even `__proto__` a key. */
  const byName = (valueOf: (name: string) => unknown) => Object.fromEntries(NAMES.map((name) => [name, valueOf(name)]));
  const fetched: string[] = [];
  const elsewhere = createServer((request, response) => response.end(void fetched.push(request.url!)));
  let server: Server;

  beforeAll(async () => {
    const url = `http://127.0.0.1:${await listenOnLoopback(elsewhere)}`;
    const secret = pathToFileURL(scratch.write('outside.txt', 'outsider')).href;
    const entities = `<!ENTITY a SYSTEM "${url}/entity"><!ENTITY b SYSTEM "${secret}"><!ENTITY % c SYSTEM "${url}/more">%c;`;
    const prolog = `<?xml version="1.0"?><?xml-stylesheet href="${url}/style"?><!DOCTYPE r SYSTEM "${url}/dtd" [${entities}]>`;
    const text = `marker &a; &b; <xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="${secret}" parse="text"/>`;
    const files = {
      'a.xml': `${prolog}<r>${text}</r>`,
      'a.svg': `${prolog}<svg><text>${text}</text></svg>`,
      'a.xhtml': `${prolog}<html><body><p>${text}</p><img src="${url}/image"/></body></html>`,
      'a.docx': docxOf('', { 'word/document.xml': `${prolog}<w:body>${wordParagraph(text)}</w:body>` }),
      'a.odt': zipOf({
        mimetype: 'application/vnd.oasis.opendocument.text',
        'content.xml': `${prolog}<office:body><text:p>${text}</text:p></office:body>`,
      }),
      '__proto__/constructor': 'named',
      '__proto__/constructor.metadata': NAMES.map((name) => `${name}=kept`).join('\n'),
    };
    for (const [name, content] of Object.entries(files)) scratch.write(`root/files/${name}`, content);
    server = await Server.start({
      folders: [scratch.path('root/files')],
      data: scratch.path('root/data'),
      env: LISTING_ROUTES,
    });
  });
  afterAll(() => Promise.all([server.stop(), elsewhere.close()]));

  test.each([{ host: 'pages.example' }, { origin: 'https://pages.example' }, { origin: 'null' }])(
    'refuses %j on every route',
    async (headers) => {
      for (const route of routesOf(server)) expect(await statusOf(server, route, headers), route).toBe(403);
    },
  );

  test("refuses what a page can send to gRPC's port", async () => {
    const page = { method: 'POST', headers: { 'content-type': 'text/plain' }, body: '' };
    await expect(fetch(`http://${server.grpc}/skerry.v1.IngestService/RetryJobs`, page)).rejects.toThrow();
  });

  test('fetches nothing that XML names', async () => {
    expect((await server.ids('files', 'marker')).sort()).toEqual(['a.docx', 'a.odt', 'a.svg', 'a.xhtml', 'a.xml']);
    expect([await server.ids('files', 'outsider'), fetched]).toEqual([[], []]);
  });

  test("takes a file's name and the keys of its metadata as text", async () => {
    const document = await server.ok('GET', `files/documents/${encodeURIComponent('__proto__/constructor')}`);
    expect(NAMES.map((name) => Object.getOwnPropertyDescriptor(document, name)?.value)).toEqual(
      NAMES.map(() => 'kept'),
    );
  });

  test.each(NAMES)('takes %s as text, as the name of anything', async (name) => {
    const path = encodeURIComponent(name);
    const search = (request: object) => server.ok('POST', `${path}/search`, request);
    const own = (object: object) => Object.getOwnPropertyDescriptor(object, name)?.value;
    await server.ok('PUT', path, { fields: byName(() => ({ type: 'keyword' })), defaultFields: [name], shards: 2 });
    await server.ok('POST', `${path}/documents`, [
      { id: name, n: 1, ...byName((other) => other) },
      { id: 'bare', n: 2 },
    ]);
    await server.ok('POST', `${path}/documents?wait=true`, `id,${name}\ncsv,z\n`, { 'content-type': 'text/csv' });
    await server.ok('PUT', `${path}/snapshots/${path}`);

    const query = { type: 'term', field: name, term: name };
    const found = await search({
      query,
      snapshot: name,
      return: [name],
      highlight: [name],
      facets: { [name]: {} },
      explain: true,
    });
    const [hit] = found.hits;
    expect([hit.id, Object.entries(hit.document)]).toEqual([name, [[name, name]]]);
    expect([own(hit.highlights), own(found.facets), own(found.facetTotals)]).toEqual([
      [`<mark>${name}</mark>`],
      [{ value: name, count: 1 }],
      { total: 1 },
    ]);

    const sorted = await search({ sort: [`-${name}`], return: [name], highlight: [name] });
    expect(sorted.hits.map(({ id, sort, document }) => [id, ...sort, own(document)])).toEqual([
      ['csv', 'z', 'z'],
      [name, name, name],
      ['bare', null, undefined],
    ]);
    const grouped = await search({ group: { field: name }, drillDown: [{ field: name, value: name }] });
    expect(grouped.groups).toMatchObject([{ value: name, total: 1 }]);
    const suggested = await server.ok('POST', `${path}/suggest`, { type: 'values', field: name, text: name[0] });
    expect(suggested.suggestions).toMatchObject([{ text: name, id: name }]);

    const reads = new GrpcClient(server.grpc, 'skerry.v1.SearchService');
    const byGrpc = await reads.call('Search', { index: name, queryJson: JSON.stringify(query) });
    reads.stub.close();
    expect(own(JSON.parse(byGrpc.hits[0].documentJson))).toBe(name);

    await server.ok('DELETE', `${path}/snapshots/${path}`);
    await server.ok('DELETE', `${path}/documents/${path}?wait=true`);
    expect((await search({ query })).total).toBe(0);
    expect(readdirSync(scratch.path('root')).sort()).toEqual(['data', 'files']);
  });

  test.each(NAMES)('does not mistake %s for something that it has', async (name) => {
    await server.ok('POST', 'plain/documents?wait=true', [{ id: 'a', body: 'finch', n: 1 }]);
    for (const request of [
      { query: { type: name } },
      { query: { type: 'all', [name]: 1 } },
      { query: { type: 'exists', field: name } },
      { query: { type: 'functionScore', query: 'finch', expression: `${name}(n)` } },
      { sort: [name] },
      { sort: [{ expression: name }] },
      { facets: { [name]: {} } },
      { group: { field: name } },
      { highlight: [name] },
      { [name]: 1 },
    ]) {
      expect((await server.call('POST', '/v1/indexes/plain/search', request)).status, JSON.stringify(request)).toBe(
        400,
      );
    }
    for (const analyzer of [
      name,
      { tokenizer: name },
      { tokenizer: 'standard', filters: [{ type: 'stop', words: name }] },
    ]) {
      expect((await server.call('POST', '/v1/indexes/plain/analyze', { text: 'a', analyzer })).status).toBe(400);
    }
    expect((await server.call('GET', `/v1/indexes/plain/search?${name}=1`)).status).toBe(400);
    expect((await server.call('GET', `/v1/indexes/plain/search?snapshot=${name}`)).status).toBe(404);
  });

  test.each(NAMES.slice(1))('takes %s as the name of a virtual field', async (name) => {
    const request = { virtualFields: { [name]: 'n * 2' }, sort: [name], limit: 1 };
    const { hits } = await server.ok('POST', 'plain/search', request);
    expect([Object.entries(hits[0].virtual), hits[0].sort]).toEqual([[[name, 2]], [2]]);
  });
});

test('__proto__ in a config file is an unknown key', async () => {
  const config = scratch.write('proto.json', '{"__proto__": {"noAuth": true}}');
  expect((await skerry(['status', '--config', config])).stderr).toContain('Unknown key "__proto__"');
});
