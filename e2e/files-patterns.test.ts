import { rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { skerry } from './testing/command.js';
import { GrpcClient } from './testing/grpc-client.js';
import { Site } from './testing/site.js';

const site = new Site();
const { scratch } = site;
const CONFIG = String.raw`
include: ['*.js', '*.html', notes]
exclude: ['*.min.js', /vendor]
pattern:
  - getElementById\("(.*?)"\)
  - { pattern: '(id|class)="([^"]+)"', key: 2 }
`;

const matches = (parameters: Record<string, string>) =>
  site.searcher.ok('GET', `files/matches?${new URLSearchParams(parameters)}`);
const places = async (parameters: Record<string, string>) =>
  (await matches(parameters)).keys.map(({ key, files }) => `${key}: ${files.map(({ id }) => id).join(' ')}`);

beforeAll(async () => {
  scratch.write('app/nav.js', '\ufeff// é\ngetElementById("menu"); getElementById("Sub Menu*")');
  scratch.write('app/page.html', '<div id="MENU"></div><script>getElementById("menu")</script>');
  for (const name of ['nav.min.js', 'vendor/a.js', 'nav.txt', 'deep/vendor/b.js'])
    scratch.write(`app/${name}`, 'id="logo"');
  scratch.write(
    'app/notes/pt.txt',
    'As informações sobre o reinício da sessão não foram enviadas aos usuários do sistema.',
  );
  scratch.write(
    'app/notes/en.txt',
    'The sessions were restarted while the users of the system slept, and no one was told.',
  );
  await site.follow(['app'], { flags: ['--config', scratch.write('skerry.yaml', CONFIG)] });
});
afterAll(() => site.remove());

test('globs choose the files', async () => {
  await site.found('*:*').toEqual(['deep/vendor/b.js', 'nav.js', 'notes/en.txt', 'notes/pt.txt', 'page.html']);
});

test('each file is searched in its own language', async () => {
  await site.found('informação OR restarting').toEqual(['notes/en.txt', 'notes/pt.txt']);
  await site.found('(usuário OR user) NOT lang:pt').toEqual(['notes/en.txt']);
});

test('a key is found in any case, with the file, byte offset and captures of each match', async () => {
  const call = { pattern: 0, match: 'getElementById("menu")', captures: ['menu'] };
  const attribute = { pattern: 1, offset: 5, match: 'id="MENU"', captures: ['id', 'MENU'] };
  expect((await matches({ key: 'Menu' })).keys).toEqual([
    {
      key: 'menu',
      files: [
        { id: 'nav.js', matches: [{ ...call, offset: 9 }] },
        { id: 'page.html', matches: [{ ...call, offset: 29 }, attribute] },
      ],
    },
  ]);
});

test('a part of a key is only text, and pages cover every file', async () => {
  expect(await places({ contains: 'EN' })).toEqual(['menu: nav.js page.html', 'Sub Menu*: nav.js']);
  expect(await places({ contains: '*' })).toEqual(['Sub Menu*: nav.js']);
  expect(await places({ key: 'sub menu*' })).toEqual(['Sub Menu*: nav.js']);
  expect(await places({ key: 'men' })).toEqual([]);
  const { cursor } = await matches({ key: 'menu', limit: '1' });
  const pages = [await places({ key: 'menu', limit: '1' }), await places({ key: 'menu', limit: '1', cursor })];
  expect(pages.flat().sort()).toEqual(['menu: nav.js', 'menu: page.html']);
  await expect(matches({})).rejects.toThrow('Give either');
});

test('gRPC gives the same matches, and the folders', async () => {
  const [reads, writes] = ['Search', 'Ingest'].map(
    (name) => new GrpcClient(site.searcher.grpc, `skerry.v1.${name}Service`),
  );
  onTestFinished(() => [reads, writes].forEach(({ stub }) => stub.close()));
  const { keys } = await reads.call('FindMatches', { index: 'files', contains: 'menu', limit: 5 });
  expect(keys).toHaveLength(2);
  expect(keys).toEqual((await matches({ contains: 'menu' })).keys);
  expect(await writes.call('ListFolders')).toEqual({ folders: [scratch.path('app')], absent: [] });
  await expect(writes.call('ForgetFolder', { path: scratch.path('app') })).rejects.toThrow('is not one of');
});

test('matches follow their files', async () => {
  scratch.write('app/nav.js', 'getElementById("footer")');
  rmSync(scratch.path('app/page.html'));
  await expect.poll(() => places({ contains: 'e' })).toEqual(['footer: nav.js']);
});

test('other patterns and globs take effect at the next start', async () => {
  await site.follow(['app'], {
    flags: ['--pattern', '(?i)GET(?P<key>[a-z]+)', '--include', 'nav.js', '--include', '*.pdf'],
  });
  expect(await places({ contains: 'e' })).toEqual(['ElementById: nav.js']);
  await site.found('*:*').toEqual(['nav.js']);
});

test('a slow file is read again under the whole time limit before the first scan is over', async () => {
  scratch.write('digits/a.txt', '1234567890'.repeat(200_000));
  const flags = ['--pattern', String.raw`(\d{1,1000})\b\d`, '--extract-timeout-ms', '2100'];
  await site.follow(['digits'], { flags });
  expect(await site.failures()).toEqual(['a.txt timeout']);
});

test('a bad pattern is refused at the start', async () => {
  const flags = ['--data', scratch.path('other'), '--port', '0', '--pattern', '(?<=a)b'];
  const { code, stderr } = await skerry(['serve', scratch.path('app'), ...flags]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^The pattern \(\?<=a\)b cannot be used/);
});
