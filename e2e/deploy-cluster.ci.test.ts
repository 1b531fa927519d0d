import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { testServer } from '../tools/test-servers/index.js';
import { ComposeCluster } from './testing/deploy/compose-cluster.js';
import { DEPLOY, readComposeFile } from './testing/deploy/compose-file.js';
import { GrpcClient } from './testing/grpc-client.js';
import { Scratch } from './testing/scratch.js';
import { SWITCHED_ON } from './testing/switched-on-cases.js';

const KEYS = { SKERRY_API_KEY: 'a-key-for-writing', SKERRY_READ_KEY: 'a-key-for-reading' };
const PATIENCE = { timeout: 90_000, interval: 500 };

const files = new Scratch();
files.write('skerries.txt', 'A skerry is a small rocky island. TICKET-7');
const cluster = new ComposeCluster(readComposeFile({ ...KEYS, ...SWITCHED_ON, FILES: files.root }));
const read = (path) => readFileSync(join(DEPLOY, path), 'utf8');

function ask(address, method, path, body?) {
  const headers = { authorization: `Bearer ${KEYS.SKERRY_API_KEY}`, 'content-type': 'application/json' };
  return fetch(`http://${address}${path}`, { method, headers, body: JSON.stringify(body) });
}

async function call(method, path, body?) {
  const response = await ask(cluster.published('gateway'), method, path, body);
  expect(response.status, `${method} ${path}`).toBe(200);
  return response.json();
}

async function writeAndFind(id) {
  const { sequence } = await call('POST', '/v1/indexes/books/documents', [{ id, title: id }]);
  const { hits } = await call('POST', '/v1/indexes/books/search', { query: id, minSequence: sequence });
  expect(hits).toMatchObject([{ id }]);
}

function grpcClient(service) {
  const client = new GrpcClient(cluster.published('gateway', 1), service, KEYS.SKERRY_API_KEY);
  onTestFinished(() => client.stub.close());
  return client;
}

/** The method and path of every REST route of a service, from its controllers. */
function routesOf(service) {
  const source = join(DEPLOY, '../services', service, 'src');
  const controllers = readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.controller.ts'));
  return controllers.flatMap((name) => {
    const [[, , base], ...handlers] = readFileSync(join(source, name), 'utf8').matchAll(
      /@(Controller|Get|Post|Put|Patch|Delete)\((?:'(.*)')?\)/g,
    );
    return handlers.map(([, method, path]) => [method.toUpperCase(), `/${[base, path].filter(Boolean).join('/')}`]);
  });
}

const metricsOf = async ({ address }) => (await ask(`${address}:8123`, 'GET', '/metrics')).text();

async function prometheus(path) {
  const answer = await (await fetch(`http://${cluster.published('prometheus')}/api/v1/${path}`)).json();
  expect(answer.error).toBeUndefined();
  return answer.data;
}

beforeAll(async () => {
  await cluster.start(await testServer('s3'));
  await vi.waitFor(() => writeAndFind('first'), PATIENCE);
}, 240_000);

afterAll(async () => {
  await cluster.stop();
  files.remove();
});

describe('the gateway', () => {
  it('finds a file of the mounted folder', () =>
    vi.waitFor(async () => {
      const { hits } = await call('GET', '/v1/indexes/files/search?q=rocky');
      expect(hits).toMatchObject([{ id: expect.stringContaining('skerries.txt') }]);
    }, PATIENCE));

  it.each(['/search/rocky', '/snippets/rocky', '/hl/skerries.txt/rocky', '/search?term=ket', '/getterm?term=ticket-7'])(
    'leads to %s, which is switched on',
    (path) =>
      vi.waitFor(async () => expect(JSON.stringify(await call('GET', path))).toContain('skerries.txt'), PATIENCE),
  );

  it.each(['ingest', 'searcher'])('leads to every route of %s', async (service) => {
    expect(routesOf(service).length).toBeGreaterThan(4);
    for (const [method, pattern] of routesOf(service)) {
      // Names that look like parts of the other service's routes.
      for (const name of ['documents', 'search', 'x%2Fdocuments']) {
        const path = pattern.replace(/:\w+|\*/g, name);
        const response = await ask(cluster.published('gateway'), method, path, method === 'GET' ? undefined : {});
        expect(response.headers.has('x-request-id'), `${method} ${path}`).toBe(true);
        expect(await response.text(), `${method} ${path}`).not.toContain('route-not-found');
      }
    }
  });

  it('leads to both gRPC services, but not to the one for peers', async () => {
    await grpcClient('skerry.v1.IngestService').call('DeleteDocument', { index: 'books', id: 'first', wait: true });
    const index = await grpcClient('skerry.v1.SearchService').call('GetIndex', { index: 'books' });
    expect(index.description.name).toBe('books');
    const peer = grpcClient('skerry.peer.v1.PeerService');
    const [method] = Object.keys(peer.stub.constructor.service);
    await expect(peer.call(method)).rejects.toThrow('UNIMPLEMENTED');
  });

  it('shares searches between the searchers', async () => {
    for (let round = 0; round < 4; round++) await writeAndFind(`shared${round}`);
    const searchers = cluster.members.filter(({ service }) => service === 'searcher');
    const served = expect.stringContaining('skerry_search_duration_seconds_count{index="books"}');
    expect(await Promise.all(searchers.map(metricsOf))).toEqual([served, served]);
  });
});

describe('Prometheus', () => {
  it('scrapes every process', () =>
    vi.waitFor(async () => {
      const { activeTargets } = await prometheus('targets');
      const jobs = ['indexer', 'indexer', 'ingest', 'searcher', 'searcher'];
      expect(activeTargets.map(({ labels, health }) => `${labels.job} ${health}`).sort()).toEqual(
        jobs.map((job) => `skerry-${job} up`),
      );
    }, PATIENCE));

  it('has data for every query of the dashboard', async () => {
    const { panels } = JSON.parse(read('grafana/dashboards/skerry.json'));
    const queries = panels.flatMap(({ targets = [] }) => targets.map(({ expr }) => expr));
    expect(queries.length).toBeGreaterThan(panels.length);
    const grpc = grpcClient('skerry.v1.SearchService');
    let round = 0;
    await vi.waitFor(async () => {
      // A rate needs traffic between two scrapes.
      await writeAndFind(`traffic${round++}`);
      await grpc.call('ListIndexes');
      for (const query of queries) {
        const { result } = await prometheus(
          `query?query=${encodeURIComponent(query.replaceAll('$__rate_interval', '1m'))}`,
        );
        expect(
          result.some(({ value }) => Number.isFinite(Number(value[1]))),
          query,
        ).toBe(true);
      }
    }, PATIENCE);
  });

  it('has every metric that an alert reads', async () => {
    const names = new Set(read('prometheus/alerts.yml').match(/skerry_\w+/g));
    expect(await prometheus('label/__name__/values')).toEqual(expect.arrayContaining([...names]));
    expect((await prometheus('rules')).groups).toMatchObject([{ name: 'skerry' }]);
  });

  it('finds no fault in the metrics, and the manual lists them all', async () => {
    const pages = await Promise.all(cluster.members.map(metricsOf));
    for (const input of pages) {
      expect(spawnSync('promtool', ['check', 'metrics'], { input, encoding: 'utf8' })).toMatchObject({ status: 0 });
    }
    const namesIn = (text, pattern) => new Set(Array.from(text.matchAll(pattern), ([, name]) => name));
    const listed = namesIn(read('../docs/operations.md'), /^\| `(skerry_\w+)`/gm);
    expect(listed).toEqual(namesIn(pages.join('\n'), /^# TYPE (skerry_\w+)/gm));
  });
});

it('answers every request while a searcher and an indexer are stopped', async () => {
  const leaving = ['searcher', 'indexer'].map(
    (name) => cluster.members.find(({ service }) => service === name).command,
  );
  for (const { child } of leaving) child.kill('SIGTERM');
  for (let round = 0; round < 6; round++) await writeAndFind(`during${round}`);
  for (const { ended } of leaving) expect(await ended).toMatchObject({ code: 0 });
  const grpc = grpcClient('skerry.v1.SearchService');
  for (let round = 0; round < 2; round++) {
    await writeAndFind(`after${round}`);
    await grpc.call('ListIndexes');
  }
});
