import { afterAll, expect, test } from 'vitest';
import { Cluster } from '../testing/cluster.js';
import { Site } from '../testing/site.js';
import { SWITCHED_ON, switchedOnCases } from '../testing/switched-on-cases.js';

const site = new Site(new Cluster(SWITCHED_ON));
afterAll(() => site.remove());

switchedOnCases(site);

test('an ingest with the same settings has none of the routes', async () => {
  expect((await site.watcher.call('GET', '/version')).body.code).toBe('route-not-found');
});
