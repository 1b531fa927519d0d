import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { TcpProxy } from '../tools/test-servers/index.js';
import { Cluster } from './testing/cluster.js';
import { skerry } from './testing/command.js';
import type { Server } from './testing/server.js';

it('says what a service of a cluster needs', async () => {
  const { code, stderr } = await skerry(['indexer', '--store', 'file:///nowhere']);
  expect([code, stderr]).toEqual([1, expect.stringContaining("A cluster's indexer needs --redis, as in")]);
  const mistyped = await skerry(['searcher', '--redis', 'user:hunter2@host']);
  expect(mistyped.stderr).toMatch(/^--redis must be an address such as redis:.*0\.\n$/);
});

// One story, because processes are slow to start: each test begins where the one before ended.
describe.runIf(Cluster.isPossible)('a cluster', () => {
  let cluster: Cluster;
  let redis: TcpProxy;
  let one: Server, two: Server, indexer: Server, searcher: Server;
  const found = async (index: string, query: string) => (await searcher.ids(index, query)).sort();

  beforeAll(async () => {
    cluster = new Cluster({ SKERRY_MAX_BACKLOG: '8', SKERRY_SWEEP_MS: '600000', SKERRY_INDEX_THREADS: '1' });
    redis = await TcpProxy.to(cluster.env.SKERRY_REDIS);
    cluster.env.SKERRY_REDIS = redis.url;
    cluster.scratch.write('folder/notes/finch.txt', 'The beak of the finch');
    cluster.scratch.write('folder/broken.pdf', '%PDF-1.4 and nothing more');
    const folders = [cluster.scratch.path('folder')];
    [one, two, searcher] = await Promise.all([
      cluster.start('ingest', { folders }),
      cluster.start('ingest'),
      cluster.start('searcher', { flags: ['--search-threads', '1'] }),
    ]);
    // With no indexer, a scan that came after the tests' own writes could wait for ever for room in the backlog.
    await vi.waitFor(async () => expect(await searcher.ok('GET', 'files')).toMatchObject({ pending: 2 }), 90_000);
  });

  afterAll(async () => {
    await cluster.stop();
    redis.close();
  });

  it('takes writes through one ingest to an index that another has changed, or deleted and made again', async () => {
    await one.ok('PUT', 'books', { strict: true, fields: { text: { type: 'text' } } });
    await one.ok('POST', 'books/documents', [{ id: 'old', text: 'first life' }]);
    await two.ok('PUT', 'books', { fields: { year: { type: 'long' } } });
    expect(await one.ok('POST', 'books/documents', [{ id: 'dated', year: 1859 }])).toMatchObject({ accepted: 1 });

    await two.ok('DELETE', 'books');
    await two.ok('POST', 'books/documents', [{ id: 'doomed', text: 'second life' }]);
    expect(await one.ok('DELETE', 'books/documents/doomed')).toEqual({ sequence: 2 });
    await two.ok('DELETE', 'books');
    expect(await one.ok('POST', 'books/documents', [{ id: 'new', text: 'third life' }])).toMatchObject({ sequence: 1 });
  });

  it('answers 429 with Retry-After while no indexer takes the backlog', async () => {
    const fill = async () => {
      const { status, headers, body } = await two.call('POST', '/v1/indexes/filler/documents', [{ text: 'more' }]);
      return [status, headers.get('retry-after'), body.code];
    };
    await expect.poll(fill).toEqual([429, '1', 'overloaded']);
    expect(await two.metric('ingest_overloaded_total')).toBeGreaterThan(0);
    expect(await searcher.metric('queue_jobs', 'waiting')).toBeGreaterThanOrEqual(8);
    const { stdout } = await skerry(['jobs', '--url', one.url]);
    expect(stdout).toMatch(/^\d+ jobs waiting, 0 running, 0 failed\.\n$/);
  });

  it("indexes files from the store alone, and nothing of a deleted index's late jobs", async () => {
    // An ingest keeps the files of a folder that has gone, as if it were unmounted.
    rmSync(cluster.scratch.path('folder'), { recursive: true });
    indexer = await cluster.start('indexer');
    await expect.poll(() => found('files', 'finch')).toEqual(['notes/finch.txt']);
    await expect.poll(() => found('books', 'life')).toEqual(['new']);
    const idle = { waiting: 0, active: 0, failed: [] };
    await expect.poll(async () => (await one.call('GET', '/v1/jobs')).body).toEqual(idle);
  });

  it('records a file that cannot be indexed, which holds nothing back', async () => {
    await expect.poll(() => searcher.ok('GET', 'files')).toMatchObject({ documents: 2, pending: 0 });
    expect(await searcher.ok('GET', 'files/failures')).toMatchObject([{ id: 'broken.pdf', reason: 'corrupt' }]);
  });

  it('takes writes and answers searches without Redis, and indexes them when it is back', async () => {
    redis.cut();
    await expect.poll(() => two.metric('queue_up')).toBe(0);
    await two.ok('POST', 'books/documents', [{ id: 'unqueued', text: 'life without Redis' }]);
    expect(await found('books', 'life')).toEqual(['new']);
    expect((await two.call('GET', '/v1/jobs')).status).toBe(503);

    redis.mend();
    await expect.poll(() => one.metric('queue_up')).toBe(1);
    // No sweep is due. This batch overtakes the one without a job, which gives that one away.
    const { sequence } = await one.ok('POST', 'books/documents?wait=true', [{ id: 'later', text: 'life goes on' }]);
    const { hits } = await searcher.ok('POST', 'books/search', { query: 'life', minSequence: sequence });
    expect(hits.map(({ id }) => id).sort()).toEqual(['later', 'new', 'unqueued']);
  });

  it('counts what each process does', async () => {
    expect(await indexer.metric('commits_total')).toBeGreaterThanOrEqual(5);
    expect(await indexer.metric('write_to_committed_seconds_count')).toBeGreaterThanOrEqual(5);
    expect(await indexer.metric('jobs_total', 'outcome="failed"')).toBe(0);
    expect(await one.metric('store_requests_total', 'create')).toBeGreaterThan(0);
    expect(await searcher.metric('store_requests_total', 'create')).toBe(0);
  });

  it('stops cleanly on SIGTERM, with Redis or without, having logged only JSON', async () => {
    const outcomes = [await one.stop(), await searcher.stop()];
    redis.cut();
    outcomes.push(await two.stop(), await indexer.stop());
    for (const { code, stdout, stderr } of outcomes) {
      expect([code, stderr]).toEqual([0, '']);
      for (const line of stdout.trimEnd().split('\n')) expect(JSON.parse(line)).toHaveProperty('service');
    }
  });
});
