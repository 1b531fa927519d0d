import { afterAll, expect, test } from 'vitest';
import { Cluster } from '../testing/cluster.js';
import { Site } from '../testing/site.js';
import { SWITCHED_ON, switchedOnCases } from '../testing/switched-on-cases.js';

const cluster = new Cluster(SWITCHED_ON);
const site = new Site(cluster);
afterAll(() => site.remove());

switchedOnCases(site);

test('an ingest with the same settings has none of the routes', async () => {
  expect((await site.watcher.call('GET', '/version')).body.code).toBe('route-not-found');
});

test("reindxr's routes answer from any index that has contents, under that index's own names", async () => {
  const book = { id: 'origin', contents: 'On the finches', title: 'Origin', year: 1859 };
  await site.watcher.ok('POST', 'books/documents?wait=true', [book]);
  const searcher = await cluster.start('searcher', { flags: ['--reindxr-index', 'books'] });
  expect((await searcher.call('GET', '/snippets/finches+title:origin+year:1859')).body).toEqual([
    { id: 'origin', matches: ['On the <span class="highlight0">finches</span>'], metadata: { title: 'Origin' } },
  ]);
});
