import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Cluster } from './testing/cluster.js';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const FLAGS = ['--sweep-ms=300', '--poll-ms=300', '--index-threads=1', '--search-threads=1'];

/** Gives a process a small disk, in a mount namespace that ends with it. */
const withDisk = (folder: string, size: string) => [
  ...['unshare', '--user', '--map-root-user', '--mount'],
  ...['sh', '-c', `mount -t tmpfs -o size=${size} tmpfs "$0" && exec "$@"`, folder],
];
const [unshare, ...rest] = withDisk('/tmp', '1m');
const canMount = spawnSync(unshare, [...rest, 'true']).status === 0;

function diskOf(server: Server, folder: string) {
  const path = `/proc/${server.command.child.pid}/root${folder}`;
  const fill = (leaving = 0) => {
    const { bavail, bsize } = statfsSync(path);
    writeFileSync(`${path}/ballast`, Buffer.alloc(bavail * bsize - leaving), { flag: 'a' });
  };
  return { path, fill, free: () => rmSync(`${path}/ballast`) };
}

/** Its segment is about as large as it is. */
const heavy = (id: string) => ({ id, body: 'finch', noise: randomBytes(150_000).toString('base64') });
const FIELDS = { fields: { body: { type: 'text' }, noise: { type: 'stored' } } };

const found = async (server: Server, minSequence = 0) =>
  (await server.ok('POST', 'birds/search', { query: 'finch', return: [], minSequence })).hits
    .map(({ id }) => id)
    .sort();

describe.runIf(canMount)('a full disk', () => {
  test('under the store refuses writes, keeps those that it took, and answers searches', async () => {
    const scratch = new Scratch();
    const data = scratch.folder('data');
    const server = await Server.start({ data, flags: FLAGS, wrapper: withDisk(data, '4m') });
    onTestFinished(() => server.stop('SIGKILL').then(() => scratch.remove()));
    const disk = diskOf(server, data);
    await server.ok('PUT', 'birds', FIELDS);
    await server.ok('POST', 'birds/documents?wait=true', heavy('before'));

    // Room for the batch, and not for its segment.
    disk.fill(250_000);
    const { sequence } = await server.ok('POST', 'birds/documents', heavy('taken'));
    await expect.poll(() => server.command.stdout + server.command.stderr).toMatch(/Batch 2 .*failed/);
    const { status, body } = await server.call('POST', '/v1/indexes/birds/documents', heavy('refused'));
    expect([status, body.detail]).toEqual([503, expect.stringContaining('no space left on device')]);
    expect(await found(server)).toEqual(['before']);

    disk.free();
    expect(await found(server, sequence)).toEqual(['before', 'taken']);
    await server.ok('POST', 'birds/documents?wait=true', heavy('after'));
    expect(await found(server)).toEqual(['after', 'before', 'taken']);
    expect(await server.ok('GET', 'birds/failures')).toEqual([]);
    expect((await skerry(['check', '--data', disk.path])).code).toBe(0);
  });

  test('under a cache only delays writes, and a searcher makes room by itself if it can', async () => {
    const cluster = new Cluster();
    onTestFinished(() => cluster.stop());
    const start = async (service: 'indexer' | 'searcher', size: string) => {
      const data = cluster.scratch.folder(service);
      const server = await cluster.start(service, { data, flags: FLAGS, wrapper: withDisk(data, size) });
      return Object.assign(server, { disk: diskOf(server, data) });
    };
    const [ingest, indexer, searcher] = await Promise.all([
      cluster.start('ingest'),
      start('indexer', '8m'),
      start('searcher', '1m'),
    ]);
    const write = async (id: string) => (await ingest.ok('POST', 'birds/documents', heavy(id))).sequence;
    await ingest.ok('PUT', 'birds', FIELDS);
    expect(await found(searcher, await write('a'))).toEqual(['a']);

    for (const { disk } of [indexer, searcher]) disk.fill();
    const sequence = await write('b');
    await expect.poll(() => indexer.command.stdout).toContain('no space left on device');
    indexer.disk.free();
    await expect.poll(() => searcher.command.stdout).toContain('no space left on device');
    expect(await found(searcher)).toEqual(['a']);
    searcher.disk.free();
    expect(await found(searcher, sequence)).toEqual(['a', 'b']);

    // More than its disk holds, all within the time for which replaced files are otherwise kept.
    for (let time = 0; time < 8; time++) expect(await found(searcher, await write('b'))).toEqual(['a', 'b']);
    expect(await searcher.ok('GET', 'birds/failures')).toEqual([]);
  });
});
