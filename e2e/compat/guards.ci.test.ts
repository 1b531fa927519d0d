// What every server shares. Each stand-in's own limits are tested beside its other tests.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Random, testSeed } from '../../libs/engine/src/testing/random.js';
import { mutateBytes, mutateData, mutateText, partsOf } from '../fuzz/testing/mutations.js';
import { answerOf, BIG_ENDIAN, LuceneServer, named } from '../testing/lucene-server.js';
import { RawClient } from '../testing/raw-client.js';
import { accessByRoute, KEYS, LISTING_ROUTES, routesOf, statusOf } from '../testing/route-access.js';
import { Scratch } from '../testing/scratch.js';
import { Server } from '../testing/server.js';

const scratch = new Scratch();
afterAll(() => scratch.remove());

const STAND_INS = [
  {
    name: 'reindxr',
    args: () => [scratch.folder('documents'), scratch.path('index')],
    search: 'GET /search/*',
    exceptions: {},
  },
  {
    name: 'mini-text-indexer',
    args() {
      scratch.write(
        'config.json',
        JSON.stringify({
          paths: [scratch.folder('documents')],
          filePatterns: ['.js'],
          textPatterns: [{ pattern: '(a)', key: 1 }],
        }),
      );
      return [];
    },
    search: 'GET /search',
    exceptions: { 'OPTIONS /search': 'public', 'OPTIONS /getterm': 'public' },
  },
  {
    name: 'dbpedia-lookup',
    args: () => [
      '--config',
      scratch.write('lookup.yml', 'indexPath: ./index\nlookupFields:\n  - name: label\n    tokenize: true\n'),
    ],
    search: 'GET /api/search',
    exceptions: {
      'POST /api/search': 'read',
      'POST /api/search/*': 'read',
      'POST /api/search/refresh': 'read',
      'GET /index.html': 'public',
      'HEAD /index.html': 'public',
    },
  },
];

describe.each(STAND_INS)('$name', ({ name, args, search, exceptions }) => {
  async function start(...flags: string[]): Promise<Server> {
    const server = await Server.startStandIn(name, [...args(), ...flags], { env: LISTING_ROUTES, cwd: scratch.root });
    onTestFinished(async () => void (await server.stop()));
    return server;
  }
  /** e2e/access.test.ts has skerry's own. */
  const ownRoutes = (server: Server) =>
    routesOf(server).filter((route) => !/ \/($|v1|healthz|readyz|docs|openapi|assets)/.test(route));

  test('guards every route with the keys, and logs none', async () => {
    const server = await start('--api-key', KEYS.full, '--read-key', KEYS.read, '--log-level=debug');
    const routes = ownRoutes(server);
    expect(routes).toContain(search);
    const expected = routes.map((route) => [
      route,
      exceptions[route] ?? (/^(GET|HEAD) /.test(route) ? 'read' : 'full'),
    ]);
    expect(await accessByRoute(server, routes)).toEqual(Object.fromEntries(expected));
    expect(server.command.stdout + server.command.stderr).not.toMatch(/(full|read|wrong)-key-/);
  });

  test('with no key refuses foreign sites on every route, and under overload gives 429', async () => {
    const server = await start('--max-requests=1', '--client-timeout-ms=3600000');
    for (const route of [...routesOf(server), 'GET /nowhere']) {
      for (const headers of [{ host: 'pages.example' }, { origin: 'https://pages.example' }]) {
        expect(await statusOf(server, route, headers), route).toBe(403);
      }
    }
    new RawClient(server.url).request('POST', '/v1/indexes/x/search', '{', 100);
    // A search that came first would take the one place itself. Metrics need none.
    await expect.poll(async () => (await server.call('GET', '/metrics')).text).toMatch(/running_requests\S* 1$/m);
    expect(await server.call('GET', search.split(' ')[1])).toMatchObject({
      status: 429,
      text: expect.stringContaining('--max-requests'),
    });
  });
});

describe('lucene-server', () => {
  const CSV = `${named('bulkCSVAddDocument')},main\n`;

  describe('with little room', () => {
    const server = new LuceneServer(['--max-requests=2', '--max-connections=8', '--client-timeout-ms=3600000']);
    const FIELDS = {
      body: { type: 'text', store: true, highlight: true },
      tag: { type: 'atom', store: true, sort: true, group: true, facet: 'flat' },
      count: { type: 'long', store: true, sort: true, search: true },
      price: { type: 'double', store: true, sort: true },
    };

    beforeAll(async () => {
      await server.start();
      await server.indexWith('main', FIELDS, [{ body: 'ash birch', tag: 'a', count: 1, price: 1.5 }]);
    });
    afterAll(() => server.stop());

    const isServing = () => expect.poll(async () => (await server.post('help', {})).status);

    test('counts the requests of both ports together, and the connections of each', async () => {
      const loads = [server.connect(), server.connect(), server.connect()].map((socket) =>
        socket.on('error', () => {}),
      );
      for (const socket of loads) socket.write(Buffer.concat([BIG_ENDIAN, Buffer.from(`${CSV}body\n`)]));
      const refusal = await Promise.race(loads.map((socket) => answerOf(socket)));
      expect(refusal).toEqual({ status: 1, text: expect.stringContaining('--max-requests') });
      const { status, headers } = await server.post('help', {});
      expect([status, headers.get('retry-after')]).toEqual([429, '1']);

      const idle = Array.from({ length: 9 }, () => new RawClient(`127.0.0.1:${server.binaryPort}`));
      expect(await Promise.race(idle.map(({ closed }) => closed))).toBe('');
      for (const socket of [...loads, ...idle.map(({ socket }) => socket)]) socket.destroy();
      await isServing().toBe(200);
    });

    const seed = testSeed(1);

    test(`answers spoilt searches and loads with no fault of its own (SEED=${seed})`, async () => {
      const random = new Random(seed);
      const searches = [
        {
          queryText: '+ash -(elm "ash birch"~2) count:[1 TO 5]',
          topHits: 3,
          retrieveFields: ['tag', { field: 'body', highlight: 'snippets' }],
        },
        {
          queryText: 'ash* | "a b" -c~1',
          queryParser: { class: 'SimpleQueryParser', fields: [{ field: 'body', boost: 2 }] },
        },
        {
          query: {
            class: 'BooleanQuery',
            subQueries: [{ occur: 'must', query: { class: 'FuzzyQuery', field: 'body', term: 'ahs', maxEdits: 1 } }],
          },
        },
        {
          sort: { fields: [{ field: 'count', reverse: true }] },
          facets: [{ dim: 'tag', topN: 2 }],
          virtualFields: [{ name: 'v', expression: 'count * 2' }],
        },
        { grouping: { field: 'tag', groupsPerPage: 2, hitsPerGroup: 2 } },
      ];
      for (const search of searches) await server.index('main').search(search);
      const print = (value: unknown) => JSON.stringify(value, (_key, v) => (typeof v === 'bigint' ? Number(v) : v));
      const rows = 'body,tag,count,price\n"ash, ""elm""",a,-12,1.5e3\nfir,,9007199254740993,\n';

      for (let n = 0; n < 300; n++) {
        await server.post(
          'search',
          print({ ...mutateData(random, random.pick(searches), partsOf(searches)), indexName: 'main' }),
        );
        if (n % 3 !== 0) continue;
        const spoilt = Buffer.from(CSV + mutateText(random, rows, [...',"\n\r-.e9']));
        await server.binary(BIG_ENDIAN, random.chance(0.3) ? mutateBytes(random, spoilt) : spoilt);
      }
      await server.index('main').ok('commit');
      expect(server.command.stdout + server.command.stderr).not.toMatch(/Error|failed/);
    });
  });
});
