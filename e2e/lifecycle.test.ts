import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const scratch = new Scratch();
const folder = scratch.folder('empty');
const data = scratch.path('data');
let server: Server;

beforeAll(async () => {
  server = await Server.start({ folders: [folder], data });
});
afterAll(async () => {
  await server?.stop();
  scratch.remove();
});

describe('serve gives one clear line and exits', () => {
  const unused = scratch.path('unused');

  test.each([
    ['a missing folder', () => [scratch.path('none')], 'none does not exist'],
    ['a file for a folder', () => [scratch.write('a.txt', '')], 'is not a folder'],
    ['a taken port', () => [folder, '--port', new URL(server.url).port], 'already in use'],
    ['a data directory in use', () => [folder, '--data', data], 'in use by another skerry'],
    ['a folder in the data directory', () => [folder, '--data', folder], 'never indexed'],
    ['a public address with no key', () => [folder, '--host', '0.0.0.0'], '--api-key'],
    ['a bad value', () => [folder, '--max-limit', 'lots'], '--max-limit must be a whole number', 2],
  ])('for %s', async (_name, args, cause, exitCode = 1) => {
    const { code, stdout, stderr } = await skerry(['serve', '--port', '0', '--data', unused, ...args()]);
    expect({ code, stdout }).toEqual({ code: exitCode, stdout: '' });
    expect(stderr.split('\n')).toEqual([expect.stringContaining(cause), '']);
    expect(existsSync(unused)).toBe(false);
  });
});

test('the command explains itself', async () => {
  expect((await skerry(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect((await skerry(['search', '--help'])).stdout).toContain('Examples:');
  expect(await skerry(['serach'])).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean search') });
});

test('the server says how it is, and how to search it', async () => {
  expect((await server.call('GET', '/')).text).toContain('skerry search');
  expect((await server.call('GET', '/healthz')).status).toBe(200);
  await expect.poll(async () => (await server.call('GET', '/readyz')).status).toBe(200);
  await server.ids('files', 'private words');
  const { text } = await server.call('GET', '/metrics');
  expect(text).toContain('skerry_search_duration_seconds_count{index="files"} 1');
  expect(text).not.toContain('private');
});

test.each([{ host: 'pages.example' }, { origin: 'https://pages.example' }])(
  'with no key, %j is refused',
  async (headers) => {
    const [response] = await once(request(`${server.url}/v1/indexes`, { headers }).end(), 'response');
    expect(await json(response)).toMatchObject({ status: 403, code: 'forbidden' });
  },
);

test('SIGKILL loses no acknowledged write, and brings back no deleted document', async () => {
  await server.ok('POST', 'kept/documents?wait=true', { id: 'deleted' });
  const ids = Array.from({ length: 20 }, (_, n) => `d${n}`);
  const answers = await Promise.all([
    server.ok('DELETE', 'kept/documents/deleted'),
    ...ids.map((id) => server.ok('POST', 'kept/documents', { id, text: 'survivor' })),
  ]);
  await server.stop('SIGKILL');

  server = await Server.start({ folders: [folder], data });
  const minSequence = Math.max(...answers.map(({ sequence }) => sequence));
  const { hits } = await server.ok('POST', 'kept/search', { minSequence, limit: 100 });
  expect(hits.map((hit) => hit.id).sort()).toEqual(ids.sort());
});

test('SIGTERM lets a running write finish, and then clients are told that no server runs', async () => {
  const upload = request(`${server.url}/v1/indexes/kept/documents?wait=true`, {
    method: 'POST',
    headers: { expect: '100-continue' },
  });
  await once(upload, 'continue');
  const stopped = server.stop();
  const isRefused = async () => {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
    return once(socket, 'connect').then(
      () => !socket.destroy(),
      () => true,
    );
  };
  await expect.poll(isRefused).toBe(true);

  const [response] = await once(upload.end('{"id":"late"}'), 'response');
  expect(await json(response)).toMatchObject({ accepted: 1 });
  expect((await stopped).code).toBe(0);

  const { code, stderr } = await skerry(['search', 'late', '--url', server.url]);
  expect(code).toBe(6);
  expect(stderr.split('\n')).toEqual([expect.stringMatching(`^Cannot connect to ${server.url}.* Start a server`), '']);
});

describe('a server with keys', () => {
  const bearer = (key: string) => ({ authorization: `Bearer ${key}` });
  const config = scratch.write('keys.yaml', 'api-key: secret-full\nlog-format: json\nlog-level: debug\n');

  beforeAll(async () => {
    server = await Server.start({ flags: ['--config', config], env: { SKERRY_READ_KEY: 'secret-read' } });
  });

  test.each([
    ['GET', '/healthz', {}, 200],
    ['GET', '/metrics', {}, 401],
    ['GET', '/v1/indexes/files', {}, 401],
    ['GET', '/v1/indexes/files', bearer('secret-wrong'), 401],
    ['GET', '/v1/indexes/files', bearer('secret-read'), 200],
    ['POST', '/v1/indexes/none/search', bearer('secret-read'), 404],
    ['POST', '/v1/indexes/new/documents', bearer('secret-read'), 403],
    ['DELETE', '/v1/indexes/files/documents/a', bearer('secret-read'), 403],
    ['DELETE', '/v1/indexes/files', bearer('secret-read'), 403],
    ['PUT', '/v1/indexes/new', bearer('secret-read'), 403],
    ['PUT', '/v1/indexes/new', bearer('secret-full'), 200],
  ])('answers %s %s with %j as %i', async (method, path, headers, status) => {
    expect((await server.call(method, path, undefined, headers)).status).toBe(status);
  });

  test('is reached by a client that reads the same config file', async () => {
    expect((await skerry(['status', '--url', server.url])).stderr).toContain('--api-key');
    expect((await skerry(['status', '--url', server.url, '--config', config])).code).toBe(0);
  });

  test('logs JSON lines with a request id and no key', async () => {
    const { stdout, stderr } = await server.stop();
    const lines = stdout.trim().split('\n');
    expect(lines.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ status: 401, requestId: expect.any(String) }),
    );
    expect(stdout + stderr).not.toContain('secret');
  });
});

test('a search stops waiting for a sequence at the deadline', async () => {
  server = await Server.start({ flags: ['--search-timeout-ms', '50'] });
  const search = async () => (await server.call('POST', '/v1/indexes/files/search', { minSequence: 99 })).body;
  // Until the searcher has opened the index, it gives that as the reason.
  await expect
    .poll(search)
    .toMatchObject({ status: 504, code: 'timeout', detail: expect.stringContaining('Sequence 99') });
});
