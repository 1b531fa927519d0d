import { renameSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Command, skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const scratch = new Scratch();
afterAll(() => scratch.remove());

describe('a served folder', () => {
  const options = { folders: [scratch.folder('notes')], data: scratch.path('notes/.index') };
  let server: Server;
  const found = (query: string) => expect.poll(async () => (await server.ids('files', query)).sort());

  beforeAll(async () => {
    scratch.write('notes/birds/finch.txt', 'Finches differ in their beaks. The finch eats seeds.');
    scratch.write('notes/page.html', '<title>Islands</title><p>A tortoise &amp; one finch, among <b>many</b> rocks.');
    scratch.write('notes/escape.txt', 'An iguana \x1b[31m\x9b basks in the sun, and is said to be very fond of it.');
    scratch.write('notes/broken.pdf', '%PDF-1.7\nnothing of use');
    server = await Server.start(options);
  });
  afterAll(() => server?.stop());

  test('is searched, ranked and highlighted', async () => {
    const { hits, total } = await server.ok('GET', 'files/search?q=finch&count=true&highlight=contents');
    expect(total).toBe(2);
    expect(hits.map((hit) => hit.id)).toEqual(['birds/finch.txt', 'page.html']);
    expect(hits[1].document).toMatchObject({ name: 'page.html', title: 'Islands' });
    expect(hits[1].document).not.toHaveProperty('contents');
    expect(hits[1].highlights.contents[0]).toContain('tortoise &amp; one <mark>finch</mark>');
    expect(await server.ids('files', 'finch tortoise')).toEqual(['page.html']);
    expect(await server.ok('GET', 'files')).toMatchObject({ documents: 4, pending: 0 });
  });

  test('gives a file by its path, with the slashes encoded or not', async () => {
    for (const id of ['birds/finch.txt', 'birds%2Ffinch.txt']) {
      expect((await server.ok('GET', `files/documents/${id}`)).contents).toContain('Finches differ');
    }
  });

  test('lists the file that cannot be read, and still finds it by name', async () => {
    expect(await server.ok('GET', 'files/failures')).toMatchObject([{ id: 'broken.pdf', reason: 'corrupt' }]);
    expect(await server.ids('files', 'name:broken*')).toEqual(['broken.pdf']);
    expect((await skerry(['status', '--url', server.url])).stdout).toMatch(/files: 4 documents[^]*broken.pdf +corrupt/);
  });

  test('is searched by `skerry search`, with no control character from a file', async () => {
    const { code, stdout } = await skerry(['search', 'tortoise', 'OR', 'iguana', '--url', server.url]);
    expect(code).toBe(0);
    expect(stdout).toContain('A **tortoise** & one finch');
    expect(stdout).toContain('An **iguana**');
    const json = await skerry(['search', 'iguana', '--json'], { env: { SKERRY_URL: server.url } });
    expect(JSON.parse(json.stdout).hits[0].id).toBe('escape.txt');
    expect((stdout + json.stdout).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  test('follows files that are saved, changed, moved and deleted', async () => {
    scratch.write('notes/new/deep/gull.md', '# Gulls\nThey nest on cliffs.');
    await found('cliffs').toEqual(['new/deep/gull.md']);
    scratch.write('notes/new/deep/gull.md', '# Gulls\nThey nest on roofs.');
    await found('roofs').toEqual(['new/deep/gull.md']);
    await found('cliffs').toEqual([]);
    renameSync(scratch.path('notes/new'), scratch.path('notes/old'));
    await found('roofs').toEqual(['old/deep/gull.md']);
    rmSync(scratch.path('notes/old'), { recursive: true });
    await found('roofs').toEqual([]);
  });

  test('is not read again after a restart', async () => {
    await expect.poll(async () => (await server.ok('GET', 'files')).pending).toBe(0);
    const { sequence } = await server.ok('GET', 'files');
    expect((await server.stop()).code).toBe(0);
    server = await Server.start(options);
    expect(await server.ok('GET', 'files')).toMatchObject({ sequence, documents: 4, pending: 0 });
    expect(server.command.stdout).toContain('4 files, nothing new to index');
  });

  test('catches up with what changed while it was stopped', async () => {
    expect((await server.stop('SIGINT')).code).toBe(0);
    rmSync(scratch.path('notes/page.html'));
    scratch.write('notes/birds/finch.txt', 'Now about mockingbirds.');
    server = await Server.start(options);
    expect(await server.ids('files', 'tortoise OR mockingbirds')).toEqual(['birds/finch.txt']);
    expect(server.command.stdout).toContain('2 changes indexed');
  });
});

test('under `npm start`, folders are found from where the user typed, and get a data directory of their own', async () => {
  scratch.write('typed/one/a.txt', 'albatross');
  scratch.write('typed/two/a.txt', 'albatross');
  const env = {
    INIT_CWD: scratch.path('typed'),
    npm_lifecycle_event: 'start',
    npm_package_json: fileURLToPath(new URL('../package.json', import.meta.url)),
    HOME: scratch.path('home'),
    XDG_DATA_HOME: scratch.path('home'),
  };
  const command = new Command(['serve', 'two', 'one', '--port', '0'], { env });
  onTestFinished(async () => {
    command.child.kill();
    await command.ended;
  });
  const [, url] = await command.printed(/npx skerry search "some words" --url (\S+)[^]*Ready/);
  const { hits } = JSON.parse((await skerry(['search', 'albatross', '--json', '--url', url])).stdout);
  expect(hits.map((hit) => hit.id).sort()).toEqual(['one/a.txt', 'two/a.txt']);
  expect(command.stdout).toMatch(/Data .*home.*skerry.one-two-[0-9a-f]+\n/);
});
