import { readdirSync, rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { testServer } from '../tools/test-servers/index.js';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const redis = await testServer('redis');

it('shows a job that keeps failing, and runs it again when asked', async () => {
  const scratch = new Scratch();
  const store = pathToFileURL(scratch.path('store')).href;
  const env = { SKERRY_STORE: store, SKERRY_REDIS: redis ?? '', SKERRY_SWEEP_MS: '600000' };
  const server = await Server.start({ env });
  onTestFinished(() => server.stop().then(() => scratch.remove()));
  const jobs = async (...flags: string[]) => (await skerry(['jobs', '--url', server.url, ...flags])).stdout;

  await server.ok('POST', 'books/documents?wait=true', [{ id: 'gone' }]);
  await server.ok('DELETE', 'books/documents/gone?wait=true');
  // A file where the store needs a folder.
  const segments = `store/indexes/${readdirSync(scratch.path('store/indexes'))[0]}/segments`;
  rmSync(scratch.path(segments), { recursive: true });
  const obstacle = scratch.write(segments, '');
  await server.ok('POST', 'books/documents', [{ id: 'origin', text: 'finches' }]);

  const failed = [{ type: 'build-small', index: 'books', sequence: 3, error: expect.stringContaining('ENOTDIR') }];
  await expect.poll(async () => (await server.call('GET', '/v1/jobs')).body.failed).toEqual(failed);
  expect(await jobs()).toMatch(
    /^0 jobs waiting, 0 running, 1 failed\.\n {2}books, batch 3 {2}ENOTDIR.*\n.*jobs --retry --url \S+\n$/,
  );
  expect(await server.metric('queue_jobs', 'failed')).toBe(1);

  rmSync(obstacle);
  expect(await jobs('--retry')).toBe('Queued 1 failed job again.\n');
  await expect.poll(() => server.ids('books', '*:*')).toEqual(['origin']);
  expect(JSON.parse(await jobs('--json')).failed).toEqual([]);
});
