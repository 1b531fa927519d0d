// Upstream's own example, as it is: indexed through a cluster's store, and searched on one of its searchers too.
import { copyFileSync, readFileSync } from 'node:fs';
import { parse } from 'oxigraph';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectAccessible, launchChromium, texts, visit } from '../../testing/browser.js';
import { Cluster } from '../../testing/cluster.js';
import { Server } from '../../testing/server.js';
import { Lookup } from './testing/lookup.js';

const sample = (name: string) => new URL(`../../../../shared/contracts/samples/${name}`, import.meta.url);

const cluster = new Cluster();
const labels = new Map<string, Set<string>>();
let browser;
let alone: Lookup;
let replica: Lookup;

beforeAll(async () => {
  const { scratch, env } = cluster;
  const config = scratch.write('examples/config.yml', readFileSync(sample('config.yml')));
  copyFileSync(
    sample('openenergy-ontology.ttl'),
    `${scratch.folder('examples/indexing/data')}/openenergy-ontology.ttl`,
  );
  const servers = await Promise.all([
    Server.startStandIn('dbpedia-lookup', ['-c', './examples/config.yml'], { cwd: scratch.root, env }),
    cluster.start('searcher', { flags: ['--dbpedia-lookup-index', 'lookup', '--dbpedia-lookup-config', config] }),
  ]);
  [alone, replica] = servers.map((server) => new Lookup(server));
  await alone.index(readFileSync(sample('ontology-file-indexer.yml')));
  await replica.post('/api/search/refresh');

  for (const { subject, predicate, object } of parse(readFileSync(sample('openenergy-ontology.ttl')), {
    format: 'n3',
  })) {
    if (predicate.value !== 'http://www.w3.org/2000/01/rdf-schema#label' || object.language !== 'en') continue;
    labels.set(subject.value, (labels.get(subject.value) ?? new Set()).add(object.value));
  }
});

afterAll(async () => {
  await browser?.close();
  await alone?.server.stop();
  await cluster.stop();
});

test('every resource with an English label is a document', async () => {
  expect(labels.size).toBeGreaterThan(500);
  const docs = await alone.docs({ id: 'http', idExact: false, format: 'JSON_RAW' });
  expect(new Map(docs.map(({ id, label }) => [id[0], new Set(label)]))).toEqual(labels);
});

test('a word finds every label that starts with it, on the replica as well', async () => {
  const holders = [...labels].filter(([, texts]) => [...texts].some((text) => /\bwind/i.test(text)));
  expect(holders.length).toBeGreaterThan(3);
  const docs = await alone.docs({ query: 'Wind' });
  const best = docs.slice(0, holders.length);
  expect(new Set(best.map(({ id }) => id[0]))).toEqual(new Set(holders.map(([id]) => id)));
  for (const { label } of best) expect(label.join()).toMatch(/<B>wind/i);
  expect(await replica.docs({ query: 'Wind' })).toEqual(docs);
});

test('the home page searches as one types, and shows text as text', async () => {
  const label = '<img src=x onerror=alert(1)> &amp; zeppelin';
  const query = `SELECT * { BIND("javascript:alert(2)" AS ?s) BIND("${label}" AS ?label) }`;
  const indexFields = [{ fieldName: 'label', documentVariable: 's', query }];
  await alone.index({ indexMode: 'INDEX_IN_MEMORY', dataPath: cluster.scratch.folder('examples/none'), indexFields });

  browser = await launchChromium();
  const page = await visit(browser, `${alone.server.url}/?query=wind`);
  await texts(page.locator('li:first-child mark')).toEqual([expect.stringMatching(/^wind/i)]);
  await expectAccessible(page);
  await page.getByRole('searchbox').fill('zeppel');
  await texts(page.locator('h2')).toEqual([label]);
  await texts(page.locator('li mark')).toEqual(['zeppelin']);
  expect(await page.locator('li img, li a').count()).toBe(0);
});

test('an id finds its one document, until the index is cleared', async () => {
  const [[id]] = labels;
  expect(await replica.docs({ id })).toMatchObject([{ id: [id] }]);
  await alone.post('/api/index/clear');
  await replica.post('/api/search/refresh');
  expect(await replica.docs({ id })).toEqual([]);
});
