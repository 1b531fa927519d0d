import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pdfLines, pdfOf } from '../libs/extract/src/testing/pdf.js';
import { indexField, Lookup, triplesOf } from './compat/dbpedia-lookup/testing/lookup.js';
import { ROOT } from './testing/built-command.js';
import { skerry } from './testing/command.js';
import { ConsumerProject } from './testing/consumer-project.js';
import { GrpcClient } from './testing/grpc-client.js';
import { LuceneServer } from './testing/lucene-server.js';
import { Server } from './testing/server.js';

const INSTALL_TIMEOUT_MS = 1_200_000;
const project = new ConsumerProject();
const { scratch } = project;
const nodes = { 'this Node': process.execPath, 'Node 24': '' };
let warnings: string;

const compile = (...words: string[]) =>
  project.run(join(ROOT, 'node_modules/.bin/tsc'), ['--strict', '--target', 'es2022', ...words]);

beforeAll(async () => {
  warnings = await project.installFromTarball();
  nodes['Node 24'] = await project.installNode24();
  await compile('--module', 'nodenext', '--lib', 'es2022', '--types', 'node', 'uses-engine.ts', 'uses-client.ts');
}, INSTALL_TIMEOUT_MS);
afterAll(() => scratch.remove());

test('no package that it installs wants a later Node', () => {
  expect(warnings).not.toContain('EBADENGINE');
});

test('it holds the bundle, the manual and the licences, and nothing else', () => {
  const needed = /^(package\.json|README\.md|LICENSE|docs\/.*|dist\/((engine|client)\.d\.ts|.*(?<!\.ts|\.map)))$/;
  expect(project.files().filter((name) => !needed.test(name))).toEqual([]);
  expect(readFileSync(join(project.skerry, 'dist/licenses.md'), 'utf8')).toMatch(/## fastify .*\s+MIT License/);
});

test("the types hold under a bundler's resolution, and the client's without Node's", async () => {
  const bundled = ['--noEmit', '--module', 'preserve', '--moduleResolution', 'bundler'];
  await compile(...bundled, '--lib', 'es2022', '--types', 'node', 'uses-engine.ts');
  await compile(...bundled, '--lib', 'es2022,dom', '--types', '', 'uses-client.ts');
  expect(readFileSync(join(project.skerry, 'dist/client.js'), 'utf8')).not.toMatch(/^import\b/m);
});

describe.each(Object.keys(nodes))('on %s', (name) => {
  const options = () => ({ installed: [nodes[name], join(project.folder, 'node_modules/.bin/skerry')] as const });
  const evaluate = async (code: string) => (await project.run(nodes[name], ['--input-type=module', '-e', code])).stdout;

  test('skerry/engine writes and searches on its threads', async () => {
    const { stdout } = await project.run(nodes[name], ['uses-engine.js', scratch.path(`index on ${name}`)]);
    expect(JSON.parse(stdout)).toMatchObject([{ id: 'origin', highlights: { title: ['Des <mark>pinsons</mark>'] } }]);
    if (name === 'Node 24') expect(await evaluate('console.log(process.version)')).toMatch(/^v24\./);
  });

  test('the .proto files can be found', async () => {
    const url = await evaluate("console.log(import.meta.resolve('skerry/proto/skerry/v1/search.proto'))");
    expect(readFileSync(new URL(url), 'utf8')).toContain('service SearchService');
  });

  test('serve has the manual, the page, the reference and gRPC, and the command and the client reach it', async () => {
    const server = await Server.start({ ...options(), folders: [] });
    expect((await skerry(['search', 'segment', '--url', server.url], options())).stdout).toMatch(/^ ?1\. \S+\.md/);
    for (const page of ['/', '/docs']) {
      const [, script] = /<script[^>]* src="(?:\.\/)?(.*?)"/.exec((await server.call('GET', page)).text);
      expect((await server.call('GET', `/${script}`)).status).toBe(200);
    }
    const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(project.skerry, 'docs/client.md'), 'utf8'));
    const promised = [...example.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join('');
    expect(await evaluate(example.replace('http://127.0.0.1:8123', server.url))).toBe(promised);
    const found = `(await import('./uses-client.js')).writeAndFind('${server.url}')`;
    expect(await evaluate(`console.log(JSON.stringify(await ${found}))`)).toBe('[4999,4998]\n');
    const grpc = new GrpcClient(server.grpc, 'skerry.v1.SearchService');
    expect((await grpc.call('Search', { index: 'many', query: '17' })).hits).toHaveLength(1);
    grpc.stub.close();
    expect((await server.stop()).code).toBe(0);
  });

  test('a stand-in server reads a PDF in an extraction process', async () => {
    scratch.write('papers/finches.pdf', pdfOf(pdfLines('The finches of the islands differ in their beaks.')));
    const words = [scratch.path('papers'), scratch.path(`reindxr on ${name}`)];
    const server = await Server.startStandIn('reindxr', words, { ...options(), ready: /Ready: / });
    expect((await server.call('GET', '/search/beaks')).text).toContain('finches.pdf');
    expect((await server.stop()).code).toBe(0);
  });

  test("Lucene Server's stand-in reads CSV on the engine's threads", async () => {
    const server = await new LuceneServer([], options()).start();
    await server.indexWith('birds', { body: { type: 'text' } });
    expect((await server.csv('birds', 'body\nfinch\n')).text).toContain('"indexedDocumentCount":1');
    await server.stop();
  });

  test("DBpedia Lookup's stand-in reads RDF in a process of its own", async () => {
    const fields = 'queryFields: [{ name: label, tokenize: true, queryByDefault: true }]';
    const config = scratch.write(`lookup on ${name}/config.yml`, `indexPath: ./index\nminScore: 0\n${fields}\n`);
    scratch.write(`lookup on ${name}/data/all.ttl`, triplesOf({ berlin: { label: 'Berlin' } }));
    const server = await Server.startStandIn('dbpedia-lookup', ['-c', config], { ...options(), cwd: dirname(config) });
    const lookup = new Lookup(server);
    await lookup.index({ indexMode: 'INDEX_IN_MEMORY', dataPath: './data', indexFields: [indexField('label')] });
    expect((await lookup.search('query=berl')).text).toContain('urn:x:berlin');
    expect((await server.call('GET', '/')).status).toBe(200);
    await server.stop();
  });
});

// Over the first install, whose dependencies then stay. Scripts' names hold their hashes, so the same names are the same code.
test('a git URL gives what the tarball gave', { timeout: INSTALL_TIMEOUT_MS }, async () => {
  const fromTarball = project.files();
  await project.installFromGit();
  expect(readFileSync(join(project.folder, 'package.json'), 'utf8')).toContain('git+file:');
  expect(project.files()).toEqual(fromTarball);
  expect((await project.run('npx', ['--no', '--', 'skerry', '--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
});
