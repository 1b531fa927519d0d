import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { flipBit } from '../libs/store/src/testing/damage.js';
import { S3Proxy } from '../libs/store/src/testing/s3-proxy.js';
import { testServer } from '../tools/test-servers/index.js';
import { Cluster } from './testing/cluster.js';
import { Server } from './testing/server.js';

describe.runIf(Cluster.hasS3)("a searcher's copy of an index in S3", () => {
  const cluster = new Cluster({ SKERRY_SEARCH_THREADS: '1', SKERRY_INDEX_THREADS: '1' });
  const data = cluster.scratch.path('searcher');
  const cached = () =>
    readdirSync(join(data, 'cache'), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name));
  const downloads = (searcher: Server) => searcher.metric('store_requests_total', 'download');
  const ids = Array.from({ length: 30 }, (_, n) => `d${n}`);
  let writer: Server;
  let searcher: Server;

  beforeAll(async () => {
    writer = await Server.start({ env: cluster.env });
    await writer.ok('PUT', 'birds', { shards: 3 });
    await writer.ok(
      'POST',
      'birds/documents?wait=true',
      ids.map((id) => ({ id, body: 'finch' })),
    );
  });
  afterAll(async () => {
    await writer?.stop('SIGKILL');
    await cluster.stop();
  });

  test('has only its own shards', async () => {
    searcher = await cluster.start('searcher', { data, flags: ['--shards', '0,2'] });
    expect([await downloads(searcher), cached().length]).toEqual([2, 2]);
    await searcher.stop();
  });

  test('survives a restart, is mended and cleaned, and outlasts the store', async () => {
    const [damaged] = cached();
    const sound = readFileSync(damaged);
    writeFileSync(damaged, flipBit(sound));
    writeFileSync(damaged.replace(/[^/]+$/, '1-stale.seg.part'), 'left by a crash');

    const proxy = await S3Proxy.to((await testServer('s3'))!);
    const flags = ['--poll-ms', '200', '--keep-generations-ms', '200'];
    searcher = await cluster.start('searcher', {
      data,
      flags,
      env: { AWS_ENDPOINT_URL_S3: proxy.server.endpoint },
    });
    // The damaged segment, and the shard that it did not hold before.
    expect(await downloads(searcher)).toBe(2);
    expect(readFileSync(damaged)).toEqual(sound);
    await expect.poll(cached).toHaveLength(3);

    const { sequence } = await writer.ok('POST', 'birds/documents', { id: 'new', body: 'finch' });
    const first = await searcher.ok('POST', 'birds/search', { query: 'finch', limit: 20, minSequence: sequence });
    expect(await downloads(searcher)).toBe(3);
    expect(await searcher.metric('write_to_searchable_seconds_count')).toBe(1);
    expect(await searcher.metric('replica_lag_seconds')).toBe(0);

    // Damage that comes after a copy was verified and opened, in pages that no search has read yet.
    const heavy = { id: 'heavy', noise: randomBytes(100_000).toString('base64') };
    await writer.ok('PUT', 'crates', { fields: { noise: { type: 'stored', lazy: true } } });
    const written = await writer.ok('POST', 'crates/documents', heavy);
    await searcher.ok('POST', 'crates/search', { minSequence: written.sequence });
    const large = cached().find((path) => statSync(path).size > 50_000)!;
    writeFileSync(large, flipBit(readFileSync(large)));
    expect(await searcher.ok('GET', 'crates/documents/heavy')).toEqual(heavy);
    expect(await downloads(searcher)).toBe(5);

    proxy.inject(/./, async (_forward, response) => void response.destroy(), Infinity);
    const second = await searcher.ok('POST', 'birds/search', { query: 'finch', limit: 20, cursor: first.cursor });
    expect([...first.hits, ...second.hits].map(({ id }) => id).sort()).toEqual([...ids, 'new'].sort());
    expect(await searcher.ok('GET', 'birds/documents/new')).toEqual({ id: 'new', body: 'finch' });
    expect(await searcher.ok('GET', 'birds/failures')).toEqual([]);
    const [birds] = (await searcher.call('GET', '/v1/indexes')).body;
    expect([birds.documents, birds.pending]).toEqual([31, undefined]);
    expect((await searcher.call('GET', '/readyz')).status).toBe(200);
  });

  test('serves its peers at the generation that it has, while it cannot catch up', async () => {
    const { sequence } = await writer.ok('POST', 'birds/documents?wait=true', { id: 'newer', body: 'finch' });
    const ahead = await cluster.start('searcher', { flags: ['--shards', '0', '--peers', searcher.grpc] });
    const request = { query: 'finch', limit: 100 };
    const { generation, hits } = await searcher.ok('POST', 'birds/search', request);
    expect((await ahead.ok('GET', 'birds')).generation).toBeGreaterThan(generation);
    expect((await ahead.ok('GET', 'birds')).lagMs).toBe(0);
    await expect.poll(async () => (await searcher.ok('GET', 'birds')).lagMs).toBeGreaterThan(0);
    expect(await ahead.ok('POST', 'birds/search', request)).toMatchObject({ generation, hits });

    const { body } = await ahead.call('POST', '/v1/indexes/birds/search', { ...request, minSequence: sequence });
    expect(body.code).toBe('shard-unavailable');
  });
});
