import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { skerry } from '../testing/command.js';
import { Scratch } from '../testing/scratch.js';

const scratch = new Scratch();
const env = { HOME: scratch.root, DATA_DIR: scratch.path('docs'), INDEX_DIR: '', LOGS_DIR: '', PIDS_DIR: '' };
const reindxr = (...args: string[]) => skerry(['compat', 'reindxr', ...args], { env, cwd: scratch.root });
const pidFile = scratch.path('.reindxr/pids/reindxr.pid');
const logFile = scratch.path('.reindxr/logs/reindxr.log');
let url: string;

const get = (path: string) => fetch(url + path, { headers: { authorization: 'Bearer secret' } });
const json = async (path: string) => (await get(path)).json();

async function start(...flags: string[]) {
  rmSync(logFile, { force: true });
  const { code, stdout, stderr } = await reindxr('start', '--port', '0', '--read-key', 'secret', ...flags);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  url = /http:\S+/.exec(stdout)![0];
  await expect.poll(() => readFileSync(logFile, 'utf8')).toContain('Ready: ');
  return Number(/process (\d+)/.exec(stdout)![1]);
}

afterAll(async () => {
  await reindxr('stop');
  scratch.remove();
});

test('start leaves one server running, with its settings, its log and its pid file', async () => {
  scratch.write('docs/ada/notes/a.txt', 'A <i>finch</i>.');
  scratch.write('docs/ada/b.txt', 'A finch among a great many other birds.');
  scratch.write('docs/ada (2)/b.txt', 'Another finch.');
  scratch.write('docs/top.txt', 'A finch of no one.');
  scratch.folder('docs/new');
  const pid = await start(
    '--reindxr-users',
    '--reindxr-class',
    'highlight-',
    '--reindxr-limit',
    '1',
    '--raw-highlights',
  );
  expect(readFileSync(pidFile, 'utf8')).toBe(`${pid}\n`);
  expect(readdirSync(scratch.path('.reindxr/index'))).toEqual(['skerry']);
  expect(await reindxr('start')).toMatchObject({ code: 0, stdout: `Already running, as process ${pid}.\n` });
  expect((await fetch(`${url}/ada/search/finch`)).status).toBe(401);
});

test("a user sees only their own folder's documents, by ids within it", async () => {
  const result = { id: 'notes/a.txt', matches: ['A <i><span class="highlight-0">finch</span></i>.'], metadata: {} };
  for (const path of ['snippets/finch', 'snippets/notes%2Fa.txt/finch', 'hl/notes/a.txt/finch'])
    expect(await json(`/ada/${path}`)).toEqual([result]);
  for (const query of ['id:b.txt', 'id:b*', 'id:b?txt', 'id:/b.*/', 'id:c.txt~1', 'id:[b TO c]', '*:*'])
    expect(await json(`/ada+(2)/search/${encodeURIComponent(query)}`), query).toMatchObject([{ id: 'b.txt' }]);
  expect(await json('/ada/hl/..%2Ftop.txt/finch')).toMatchObject([{ matches: [] }]);
  expect(await json('/new/search/finch')).toEqual([]);
  for (const user of ['bob', 'top.txt', 'ada%2Fnotes', '..%2Fdocs']) {
    const response = await get(`/${user}/search/finch`);
    expect([response.status, await response.json()]).toEqual([403, { error: 'user not found' }]);
  }
  expect((await get('/search/finch')).status).toBe(404);
});

test('after a crash, stop signals no one, and start drops the files that went meanwhile', async () => {
  process.kill(Number(readFileSync(pidFile, 'utf8')), 'SIGKILL');
  await expect.poll(() => get('/healthz').catch(() => 'down')).toBe('down');
  const other = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  onTestFinished(() => void other.kill());
  for (const name of ['reindxr.pid', 'reindxr.lock/pid']) scratch.write(`.reindxr/pids/${name}`, `${other.pid}\n`);
  expect(await reindxr('stop')).toMatchObject({ code: 0, stdout: 'Not running.\n' });
  other.stdin.end();
  expect(await once(other, 'exit')).toEqual([0, null]);

  rmSync(env.DATA_DIR, { recursive: true });
  const pid = await start();
  expect(await json('/search/*:*')).toEqual([]);
  expect(await reindxr('stop')).toMatchObject({ code: 0, stdout: `Stopped process ${pid}.\n` });
  expect(existsSync(pidFile)).toBe(false);
  await expect(get('/healthz')).rejects.toThrow();
});

test('a start that fails says why, and the third argument is the port', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const { port } = taken.address();
  const refusal = { code: 1, stderr: expect.stringContaining(`Port ${port} is already in use`) };
  expect(await reindxr('start', '--port', `${port}`)).toMatchObject(refusal);
  expect(existsSync(pidFile)).toBe(false);
  expect(await reindxr('docs', 'index', `${port}`)).toMatchObject(refusal);
});

test('wrong arguments are named', async () => {
  expect(await reindxr('docs')).toMatchObject({ code: 2, stderr: expect.stringContaining('give the index folder') });
  expect((await reindxr('docs', 'index', 'http')).stderr).toContain('serverPort must be a number');
});
