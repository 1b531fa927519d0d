import { readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { skerry } from '../testing/command.js';
import { Scratch } from '../testing/scratch.js';
import { Server } from '../testing/server.js';

const scratch = new Scratch();
const options = { cwd: scratch.root, env: { TMPDIR: scratch.folder('tmp') } };
const CONFIG = {
  paths: ['web/js', './admin/js/', 'missing', 'lib/one.js', 'web/js'],
  filePatterns: ['.js', 'views/'],
  textPatterns: [
    { pattern: String.raw`byId\(\"(.*?)\"(, deep)?\)`, key: 1 },
    { pattern: '(?i)TODO-[[:digit:]]+' },
    { pattern: '(?s)(id|class)=(?P<name>\\pL+)', key: 2 },
    { pattern: 'new (.*?)', key: 1 },
  ],
  comment: 'not a setting',
};
let server: Server;

async function start(config: object, ...flags: string[]) {
  await server?.stop();
  scratch.write('config.json', JSON.stringify(config));
  server = await Server.startStandIn('mini-text-indexer', flags, { ...options, ready: /Ready: / });
}
const get = async (path: string) => (await server.call('GET', path)).body;
const names = async (term: string) =>
  (await get(`/getterm?term=${term}`)).documents?.map(({ documentName }) => documentName);
const keys = async (term: string) => (await get(`/search?term=${term}`)).map?.(({ key }) => key);

beforeAll(async () => {
  scratch.write('web/js/a.js', '\ufeffid=menu é byId("menu") byId("Sub menu", deep) todo-12 byId("") new Thing');
  scratch.write('web/js/a/z.jsx', 'byId("MENU")');
  scratch.write('web/js/.git/B.json', 'id=logo');
  scratch.write('web/js/views/page.hbs', '<div id=logo></div>');
  for (const name of ['web/js/x.js/not.txt', 'web/js/not.JS', 'lib/two.js', 'lib/deep/one.js'])
    scratch.write(name, 'id=logo');
  scratch.write(`web/js/${'long'.repeat(50)}.js`, Array.from({ length: 200 }, (_, n) => `byId("common${n}")`).join());
  scratch.write('admin/js/a.js', 'byId("Menu") class=Amenu');
  scratch.write('lib/one.js', 'id=menu');
  scratch.write('web/js/a.js.metadata', 'id=aside');
  scratch.write('elsewhere/target.js', 'id=aside');
  const links = { 'file.js': 'elsewhere/target.js', 'folder.js': 'elsewhere', 'broken.js': 'nowhere' };
  for (const [name, target] of Object.entries(links)) symlinkSync(scratch.path(target), scratch.path(`web/js/${name}`));
  await start(CONFIG, '-ip', '127.0.0.1', '-loglevel=info', '--max-answer-bytes', '32KB');
});
afterAll(async () => {
  await server.stop();
  scratch.remove();
});

describe('routes', () => {
  test('/getterm gives one term, spelled as the scan first meets it, with byte offsets and captures', async () => {
    const call = (location: number, key: string) => ({ location, match: `byId("${key}")`, captures: [key, ''] });
    const attribute = (location: number) => ({ location, match: 'id=menu', captures: ['id', 'menu'] });
    expect(await get('/getterm?term=mEnU')).toEqual({
      key: 'MENU',
      documents: [
        { documentName: 'a/z.jsx', matches: [call(0, 'MENU')] },
        { documentName: 'a.js', matches: [call(14, 'menu'), attribute(3)] },
        { documentName: 'a.js', matches: [call(0, 'Menu')] },
        { documentName: 'one.js', matches: [attribute(0)] },
      ],
    });
  });

  test('/search gives the terms that contain the text, ascending in lower case', async () => {
    expect(await keys('ENU')).toEqual(['Amenu', 'MENU', 'Sub menu']);
    expect(await keys('b+m&term=logo')).toEqual(['Sub menu']);
    expect(await get('/search?term=do-1')).toEqual([
      {
        key: 'todo-12',
        documents: [{ documentName: 'a.js', matches: [{ location: 50, match: 'todo-12', captures: [] }] }],
      },
    ]);
  });

  test('a file is chosen by a part of its name, or with a slash by a part of its path', async () => {
    expect(await names('logo')).toEqual(['.git/B.json', 'views/page.hbs']);
  });

  test('a link to a file and a .metadata file are scanned, and a link to a folder is not', async () => {
    expect(await names('aside')).toEqual(['a.js.metadata', 'file.js']);
  });

  test.each([
    ['/search', 400, 'Please provide a search term'],
    ['/getterm?term=', 400, 'Please provide a search term'],
    ['/getterm?term=men', 404, 'Term men not found'],
    ['/getterm?term=+menu', 404, 'Term  menu not found'],
    ['/search?term=Me*', 404, 'Term Me* not found'],
    ['/search?term=mn', 404, 'Term mn not found'],
    ['/search?term=common', 400, expect.stringContaining('(--max-answer-bytes). Ask for a longer term')],
    [`/search?term=${'x'.repeat(70_000)}`, 400, expect.stringContaining('--max-query-bytes')],
  ])('refusal %#', async (path, status, message) => {
    const reply = await server.call('GET', path);
    expect(reply).toMatchObject({ status, body: { success: false, message } });
    expect(reply.headers.get('content-type')).toBe('application/json; charset=UTF-8');
  });

  test('/version, OPTIONS, and what has no route', async () => {
    const { text, headers } = await server.call('GET', '/version');
    expect(text).toBe('"v1.0.0"');
    expect(headers.get('access-control-allow-methods')).toBe('POST, GET, OPTIONS, PUT, DELETE');
    expect(headers.get('access-control-allow-headers')).toContain('X-CRSF-Token');
    expect(headers.has('access-control-allow-origin')).toBe(false);
    for (const path of ['/search', '/getterm'])
      expect(await server.call('OPTIONS', path)).toMatchObject({ status: 200, text: '' });
    for (const [method, path] of [
      ['GET', '/search/menu'],
      ['POST', '/search?term=menu'],
    ])
      expect(await server.call(method, path)).toMatchObject({ status: 404, text: '404 page not found\n' });
  });
});

test('a page of another site is refused', async () => {
  const { status, headers } = await server.call('GET', '/search?term=menu', undefined, {
    origin: 'https://example.com',
  });
  expect([status, headers.get('content-type')]).toEqual([403, expect.stringContaining('application/problem+json')]);
});

test('a missing root and an unknown key are reported', () => {
  expect(server.command.stderr).toContain(`${scratch.path('missing')} cannot be scanned`);
  expect(server.command.stderr).toMatch(/The key "comment" in .*config.json has no effect/);
});

test('files and roots are followed as they come, change and go', async () => {
  scratch.write('missing/late.js', 'id=footer');
  scratch.write('lib/two.js', 'id=footer');
  scratch.write('lib/one.js', 'id=footer');
  rmSync(scratch.path('admin'), { recursive: true });
  rmSync(scratch.path('web/js/a.js.metadata'));
  renameSync(scratch.path('web/js/file.js'), scratch.path('web/js/moved.js'));
  rmSync(scratch.path('web/js/a'), { recursive: true });
  await expect.poll(() => names('footer')).toEqual(['late.js', 'one.js']);
  await expect.poll(() => keys('enu')).toEqual(['menu', 'Sub menu']);
  await expect.poll(() => names('aside')).toEqual(['moved.js']);
});

test('a signal ends it with status 0, and nothing is left on disk', async () => {
  expect(readdirSync(scratch.path('tmp'))).toHaveLength(1);
  expect((await server.stop('SIGINT')).code).toBe(0);
  expect(readdirSync(scratch.path('tmp'))).toEqual([]);
});

test("the switches give the source's forms, and a kept index follows a changed configuration", async () => {
  const flags = ['--data', 'kept', '-mini-text-indexer-whole-match', '--mini-text-indexer-full-paths'];
  await start({ ...CONFIG, paths: ['./missing/', 'lib/one.js'] }, ...flags);
  const matches = [{ location: 0, match: 'id=footer', captures: ['id=footer', 'id', 'footer'] }];
  expect((await get('/getterm?term=footer')).documents).toEqual([
    { documentName: 'missing/late.js', matches },
    { documentName: 'lib/one.js', matches },
  ]);
  await start({ Paths: ['missing', 'lib'], filePatterns: ['late'], textPatterns: [{ pattern: 'fo+' }] }, ...flags);
  expect(await keys('f')).toEqual(['foo']);
  expect(await names('foo')).toEqual(['missing/late.js']);
});

test('a bad configuration ends the start with status 1', async () => {
  scratch.write('config.json', JSON.stringify({ textPatterns: [{ pattern: 'a(?=b)' }] }));
  const { code, stderr } = await skerry(['compat', 'mini-text-indexer', '-port', '0'], options);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^textPatterns\[0] in .*config.json, a\(\?=b\), cannot be used/);
});
