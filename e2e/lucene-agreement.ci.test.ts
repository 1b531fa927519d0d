import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { Cluster } from './testing/cluster.js';
import { expectAgreement, makeReference, type Reference, SHARED } from './testing/lucene-reference.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const timeout = 900_000;

const scratch = new Scratch();
let reference: Reference;
beforeAll(async () => void (reference = await makeReference(scratch)), timeout);
afterAll(() => scratch.remove());

describe('skerry serve', { timeout }, () => {
  let server: Server;
  beforeAll(async () => void (server = await Server.start()));
  afterAll(() => server?.stop());

  it.each([1, 3])("gives Lucene's totals and top ten on %i shards", async (shards) => {
    const target = ['--url', server.url, '--index', `reference-${shards}`, '--shards', String(shards)];
    await expectAgreement(reference, '--load', reference.corpus, ...target);
  });
});

describe('a cluster of two ingests, two indexers and two searchers', { timeout }, () => {
  const standard = { type: 'text', analyzer: 'standard' };
  const fields = { source: { type: 'keyword' }, title: standard, body: standard, length: { type: 'long' } };
  let cluster: Cluster;
  let indexers: Server[];
  let searchers: Server[];

  beforeAll(async () => {
    cluster = new Cluster({
      SKERRY_INDEX_THREADS: '1',
      SKERRY_SEARCH_THREADS: '1',
      SKERRY_WAIT_TIMEOUT_MS: `${timeout}`,
    });
    const folders = [join(SHARED, 'documents/files')];
    const ingests = await Promise.all([cluster.start('ingest', { folders }), cluster.start('ingest')]);
    indexers = await Promise.all([cluster.start('indexer'), cluster.start('indexer')]);
    searchers = await Promise.all([cluster.start('searcher'), cluster.start('searcher')]);

    await ingests[1].ok('PUT', 'reference', { fields, defaultFields: ['body'], shards: 2 });
    const corpus = readFileSync(reference.corpus);
    const middle = corpus.indexOf('\n', corpus.length >> 1) + 1;
    const halves = [corpus.subarray(0, middle), corpus.subarray(middle)];
    const lines = { 'content-type': 'application/x-ndjson' };
    await Promise.all(halves.map((half, n) => ingests[n].ok('POST', 'reference/documents?wait=true', half, lines)));
    await ingests[0].command.printed(/Ready: /);
    // Both indexes, on both searchers.
    await vi.waitFor(
      async () => {
        for (const searcher of searchers) {
          expect((await searcher.call('GET', '/v1/indexes')).body).toMatchObject([{ pending: 0 }, { pending: 0 }]);
        }
      },
      { timeout, interval: 200 },
    );
  }, timeout);
  afterAll(() => cluster?.stop());

  it('finds the phrases of real files, and lists those that have no text', async () => {
    const expected = JSON.parse(readFileSync(join(SHARED, 'documents/expected.json'), 'utf8'));
    const failures = await searchers[0].ok('GET', 'files/failures');
    for (const { file, phrases, outcome } of expected) {
      expect(failures.find(({ id }) => id === file)?.reason ?? 'indexed', file).toBe(outcome);
      for (const phrase of phrases) expect(await searchers[1].ids('files', JSON.stringify(phrase))).toContain(file);
    }
  });

  it("gives Lucene's totals and top ten on each searcher", async () => {
    await Promise.all(searchers.map(({ url }) => expectAgreement(reference, '--url', url)));
    for (const indexer of indexers) expect(await indexer.metric('commits_total')).toBeGreaterThan(0);
  });

  it('gives them too when the searchers hold different shards', async () => {
    await Promise.all(searchers.map((searcher) => searcher.stop()));
    const peer = await cluster.start('searcher', { flags: ['--shards', '0'] });
    const asked = await cluster.start('searcher', { flags: ['--shards', '1', '--peers', peer.grpc] });
    await expectAgreement(reference, '--url', asked.url);
    expect(await asked.metric('peer_requests_total', 'answered')).toBeGreaterThan(0);
  });
});
