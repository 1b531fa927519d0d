import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const scratch = new Scratch();
let server: Server;

const run = (words: string[], env = {}) =>
  skerry(words, { env: { SKERRY_URL: server.url, SKERRY_READ_KEY: 'read', ...env } });
const found = (stdout: string) => [...stdout.matchAll(/^\d+\. (\S+)/gm)].map(([, id]) => id);

beforeAll(async () => {
  scratch.write('notes/darwin.txt', 'Natural selection shapes the finch, said Darwin.');
  scratch.write('notes/wallace.txt', 'What is natural selection? Error: see the finch (and its beak), all of it.');
  scratch.write('notes/other.txt', 'A selection of natural cheeses.');
  server = await Server.start({ folders: [scratch.path('notes')], flags: ['--api-key', 'full', '--read-key', 'read'] });
});
afterAll(async () => {
  await server.stop();
  scratch.remove();
});

test('serve says where to point the browser', () => {
  expect(server.command.stdout).toContain(`open ${server.url} in a browser`);
});

test.each([
  [['natural selection', '-darwin'], ['wallace.txt']],
  [['what', 'is', 'natural', 'selection?'], ['wallace.txt']],
  [
    ['finch', '--sort', '-size'],
    ['wallace.txt', 'darwin.txt'],
  ],
])('search understands %j', async (words, ids) => {
  expect(found((await run(['search', ...words])).stdout)).toEqual(ids);
});

test('what is not Lucene syntax is searched as words with a note, unless a script asks', async () => {
  const forgiven = await run(['search', 'error: (finch']);
  expect(found(forgiven.stdout)).toEqual(['wallace.txt']);
  expect(forgiven).toMatchObject({ code: 0, stderr: expect.stringContaining('Searching for its words instead.') });
  const strict = await run(['search', 'finch ) beak', '--json']);
  expect(strict).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining('  finch ) beak\n        ^\n') });
});

test('a misspelled word gets its correction, for the same index and server', async () => {
  const flags = ['--index', 'files', '--url', server.url];
  const stderr = `Did you mean: skerry search selection ${flags.join(' ')}\n`;
  expect(await run(['search', 'selectoin', ...flags])).toEqual({ code: 0, stdout: 'No results.\n', stderr });
});

test('the import of a file that holds no records points to serve', async () => {
  const file = scratch.write('letters/first.md', 'Dear Charles,\n'.repeat(10));
  const { code, stderr } = await run(['import', file], { SKERRY_API_KEY: 'full' });
  expect(code).toBe(3);
  expect(stderr).toMatch(/line 3: .*\n… and 7 more\.\n.*skerry serve \S+letters\n$/);
});

test('exit codes tell a refused key from a missing index', async () => {
  expect(await run(['jobs'])).toMatchObject({ code: 7, stderr: expect.stringContaining('--api-key') });
  expect(await run(['status', '--index', 'no'])).toMatchObject({ code: 8, stderr: expect.stringContaining('status') });
});

test('search loads no package but the two small ones that it needs, and nothing of a server', async () => {
  const coverage = scratch.folder('coverage');
  await run(['search', 'finch'], { NODE_V8_COVERAGE: coverage });
  const { result } = JSON.parse(readFileSync(`${coverage}/${readdirSync(coverage)[0]}`, 'utf8'));
  const scripts: string[] = result.map(({ url }) => url);
  const packages = scripts.flatMap((url) => /node_modules\/([^/]+)/.exec(url)?.[1] ?? []);
  expect(new Set(packages)).toEqual(new Set(['commander', 'picocolors']));
  expect(scripts.filter((url) => /undici|\/(dist|libs)\/(engine|store|extract|packages)\b/.test(url))).toEqual([]);
});
