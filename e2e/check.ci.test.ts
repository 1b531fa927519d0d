import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { flipBit } from '../libs/store/src/testing/damage.js';
import { openS3 } from '../libs/store/src/testing/s3-proxy.js';
import { testServer } from '../tools/test-servers/index.js';
import { Cluster } from './testing/cluster.js';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server, type ServerOptions } from './testing/server.js';

const FLAGS = ['--index-threads', '1', '--search-threads', '1'];
const scratch = new Scratch();
afterAll(() => scratch.remove());

async function serve({ flags = [], ...options }: ServerOptions): Promise<Server> {
  const server = await Server.start({ ...options, flags: [...FLAGS, ...flags] });
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

test('names a damaged segment, which gives no answer, and repairs its index so that the lost file is read again', async () => {
  const data = scratch.path('files');
  const folders = [join(scratch.write('notes/finch.txt', 'The beak of the finch'), '..')];
  const check = (...flags: string[]) => skerry(['check', '--data', data, ...flags]);
  expect(await check()).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no store in') });

  let server = await serve({ data, folders, flags: ['--keep-generations-ms', '1', '--collect-ms', '100'] });
  const stored = (part: string) =>
    readdirSync(data, { recursive: true, encoding: 'utf8' }).filter((name) => name.includes(part));
  await expect.poll(() => stored('/log/')).toEqual([]);
  const sound = /^files: 1 document in 1 segment at generation \d+\nThe store \S+ is sound\.\n$/;
  expect(await check()).toMatchObject({ code: 0, stdout: expect.stringMatching(sound) });
  expect(await check('--repair')).toMatchObject({ code: 1, stderr: expect.stringContaining('in use by another') });
  await server.stop();

  const segment = stored('.seg').find((name) => readFileSync(join(data, name)).includes('"contents"'))!;
  truncateSync(join(data, segment), 200);
  const key = segment.replace('store/', '');
  server = await serve({ data, folders });
  const { status, body } = await server.call('POST', '/v1/indexes/files/search', { query: 'finch' });
  expect([status, body.code, body.detail]).toEqual([500, 'corrupt-index', expect.stringContaining(key)]);
  await server.stop();

  const { code, stdout } = await check('--json');
  expect([code, JSON.parse(stdout)]).toMatchObject([4, { outcome: 'damaged', indexes: [{ damage: [{ key }] }] }]);
  const lost = 'Lost: 1 document. The ids that can be read: "finch.txt".';
  expect(await check('--repair')).toMatchObject({ code: 5, stdout: expect.stringContaining(lost) });
  expect(await (await serve({ data, folders })).ids('files', 'finch')).toEqual(['finch.txt']);
});

test('repairs a segment in S3 from the log, with nothing lost', async () => {
  const cluster = new Cluster();
  onTestFinished(() => cluster.stop());
  const { env } = cluster;
  const mistyped = await skerry(['check', '--store', 's3://no-such-bucket'], { env });
  expect([mistyped.code, mistyped.stderr]).toEqual([1, expect.stringContaining('NoSuchBucket')]);

  let server = await serve({ env });
  for (const id of ['a', 'b']) await server.ok('POST', 'birds/documents?wait=true', { id, body: 'finch' });
  await server.stop();
  const objects = await openS3((await testServer('s3'))!, env.SKERRY_STORE);
  const folders = (await objects.list('indexes/')).map((uid) => `indexes/${uid}segments/`);
  const keys = await Promise.all(
    folders.map(async (folder) => (await objects.list(folder)).map((name) => folder + name)),
  );
  const [key] = keys.flat();
  writeFileSync(scratch.path('damaged'), flipBit((await objects.get(key))!));
  await objects.upload(key, scratch.path('damaged'));

  server = await serve({ env });
  const { status, body } = await server.call('POST', '/v1/indexes/birds/search', { query: 'finch' });
  expect([status, body.code, body.detail]).toEqual([500, 'corrupt-object', expect.stringContaining(key)]);
  await server.stop();
  const { code, stdout } = await skerry(['check', '--repair'], { env });
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(`${key} is damaged[^]*apply 2 batches[^]*nothing was lost`),
  ]);
  server = await serve({ env });
  expect((await server.ok('POST', 'birds/search', { query: 'finch', minSequence: 2 })).hits).toHaveLength(2);
});

test("the manual's way to copy a store gives a backup, while writes, merges and collection go on", async () => {
  const manual = readFileSync(new URL('../docs/reliability.md', import.meta.url), 'utf8');
  const [, script] = /```sh\n(for part in [^`]+)```/.exec(manual)!;
  const data = scratch.path('live');
  const server = await serve({ data, flags: ['--keep-generations-ms', '5000', '--collect-ms', '200'] });
  const acknowledged: string[] = [];
  let isOver = false;
  const writing = (async () => {
    for (; !isOver; await setTimeout(50)) {
      const id = `d${acknowledged.length}`;
      await server.ok('POST', 'birds/documents', [
        { id, body: 'finch' },
        { id: 'again', body: id },
      ]);
      acknowledged.push(id);
    }
  })();
  // Far more than the start-up probe makes, so batches and generations are being collected.
  await expect.poll(() => server.metric('store_requests_total', 'delete')).toBeGreaterThan(20);
  await expect.poll(() => server.metric('merges_total')).toBeGreaterThan(0);

  const env = { ...process.env, STORE: join(data, 'store'), BACKUP: scratch.folder('backup/store') };
  let before: string[] = [];
  // As the manual says: a copy that took too long fails its check, and is then made again.
  const copyAndCheck = async () => {
    before = [...acknowledged];
    await promisify(execFile)('sh', ['-c', script], { env }).catch((error) => expect(error.code).toBe(24));
    return (await skerry(['check', '--data', scratch.path('backup')])).code;
  };
  await expect.poll(copyAndCheck).toBe(0);
  expect((await skerry(['check', '--data', data])).code).toBe(0);
  isOver = true;
  await writing;

  const restored = await serve({ data: scratch.path('backup') });
  const { sequence } = await restored.ok('POST', 'birds/documents', { id: 'new', body: 'finch' });
  const { hits } = await restored.ok('POST', 'birds/search', { limit: 10_000, minSequence: sequence });
  const ids = hits.map(({ id }) => id);
  expect(ids.length).toBeGreaterThanOrEqual(before.length + 2);
  expect(ids.sort()).toEqual([...acknowledged.slice(0, ids.length - 2), 'again', 'new'].sort());
});
