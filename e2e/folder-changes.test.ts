import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const PATIENCE = { timeout: 60_000, interval: 25 };
/** So that only events can bring a change in. */
const NO_RESCAN = ['--rescan-ms', '86400000'];

const found = (server: Server, query: string) =>
  expect.poll(async () => (await server.ids('files', query)).sort(), PATIENCE);

describe('while skerry runs', () => {
  const scratch = new Scratch();
  const at = (name: string) => scratch.path(`root/${name}`);
  const write = (name: string, text: string | Uint8Array) => scratch.write(`root/${name}`, text);
  const failed = async () => (await server.ok('GET', 'files/failures')).map(({ id, reason }) => `${id} ${reason}`);
  let server: Server;

  /** Events arrive in order, so once a new file is found, earlier changes have had their chance. */
  let marks = 0;
  async function caughtUp() {
    write('mark.txt', `mark${++marks}`);
    await found(server, `mark${marks}`).toEqual(['mark.txt']);
    await expect.poll(async () => (await server.ok('GET', 'files')).pending, PATIENCE).toBe(0);
  }

  beforeAll(async () => {
    const flags = [...NO_RESCAN, '--max-file-bytes', '100KB'];
    server = await Server.start({ folders: [scratch.folder('root')], data: at('own/data'), flags });
  });
  afterAll(async () => {
    await server.stop();
    scratch.remove();
  });

  test('a renamed folder is found under its new name, and is still watched at every depth', async () => {
    write('before/deep/er/a.txt', 'albatross');
    await found(server, 'albatross').toEqual(['before/deep/er/a.txt']);
    fs.renameSync(at('before'), at('after'));
    await found(server, 'albatross').toEqual(['after/deep/er/a.txt']);
    write('after/deep/er/b.txt', 'albatross');
    await found(server, 'albatross').toEqual(['after/deep/er/a.txt', 'after/deep/er/b.txt']);
    fs.renameSync(at('after'), scratch.path('outside'));
    await found(server, 'albatross').toEqual([]);
  });

  test('a folder that is moved in, with old times, is indexed and watched', async () => {
    fs.utimesSync(scratch.write('old/deep/a.txt', 'bittern'), 1000, 1000);
    fs.renameSync(scratch.path('old'), at('old'));
    await found(server, 'bittern').toEqual(['old/deep/a.txt']);
    write('old/deep/a.txt', 'curlew');
    await found(server, 'curlew NOT bittern').toEqual(['old/deep/a.txt']);
  });

  test('a folder that is removed and made again at once is watched', async () => {
    write('again/a.txt', 'dunlin');
    await found(server, 'dunlin').toEqual(['again/a.txt']);
    fs.rmSync(at('again'), { recursive: true });
    fs.mkdirSync(at('again'));
    await found(server, 'dunlin').toEqual([]);
    write('again/b.txt', 'dunlin');
    await found(server, 'dunlin').toEqual(['again/b.txt']);
  });

  test('a file and a folder can take each other’s place', async () => {
    write('swap', 'eider');
    await found(server, 'eider').toEqual(['swap']);
    fs.rmSync(at('swap'));
    write('swap/inner', 'eider');
    await found(server, 'eider').toEqual(['swap/inner']);
    fs.rmSync(at('swap'), { recursive: true });
    write('swap', 'eider');
    await found(server, 'eider').toEqual(['swap']);
  });

  test("an editor's save by rename leaves one document, and its lock files none", async () => {
    write('letter.txt', 'fulmar first');
    await found(server, 'fulmar').toEqual(['letter.txt']);
    for (const name of ['.letter.txt.swp', '~$letter.docx', '.~lock.letter.odt#', '#letter.txt#'])
      write(name, 'fulmar');
    write('letter.txt.tmp', 'fulmar second');
    fs.renameSync(at('letter.txt'), at('letter.txt~'));
    fs.renameSync(at('letter.txt.tmp'), at('letter.txt'));
    await caughtUp();
    expect(await server.ids('files', 'fulmar')).toEqual(['letter.txt']);
    expect(await server.ids('files', 'fulmar second')).toEqual(['letter.txt']);
  });

  test('a file that is still being written is found meanwhile, and whole in the end', async () => {
    const file = fs.openSync(at('growing.log'), 'w');
    while ((await server.ids('files', 'gannet')).length === 0) {
      fs.writeSync(file, 'gannet\n');
      await setTimeout(10);
    }
    fs.writeSync(file, 'guillemot\n');
    fs.closeSync(file);
    await found(server, 'guillemot').toEqual(['growing.log']);
  });

  test("tools' folders, skerry's own data, links and pipes are left out", async () => {
    write('.git/x.txt', 'heron');
    write('app/node_modules/x/x.txt', 'heron');
    write('own/data/x.txt', 'heron');
    write('links/real.txt', 'heron');
    scratch.write('private/secret.txt', 'heron');
    fs.symlinkSync('..', at('links/loop'));
    fs.symlinkSync('self', at('links/self'));
    fs.symlinkSync(scratch.path('private'), at('links/out'));
    fs.symlinkSync(scratch.path('private/secret.txt'), at('links/secret.txt'));
    execFileSync('mkfifo', [at('links/heron')]);
    await caughtUp();
    expect(await server.ids('files', 'heron OR id:own*')).toEqual(['links/real.txt']);
  });

  test('a folder that becomes a link does not lead out of the root', async () => {
    write('was/x.txt', 'ibis');
    scratch.write('elsewhere/x.txt', 'ibis private');
    await found(server, 'ibis').toEqual(['was/x.txt']);
    fs.rmSync(at('was'), { recursive: true });
    fs.symlinkSync(scratch.path('elsewhere'), at('was'));
    await found(server, 'ibis').toEqual([]);
  });

  test('odd names are only names', async () => {
    const names = ['100%25 #1?.txt', '__proto__/constructor', 'back\\slash', 'new\nline.txt', 'é😀 .txt'];
    for (const name of names) write(name, 'jackdaw');
    await found(server, 'jackdaw').toEqual(names);
    for (const name of names) fs.rmSync(at(name));
    await found(server, 'jackdaw').toEqual([]);
  });

  // Other systems refuse such names.
  test.runIf(process.platform === 'linux')('names that are not UTF-8 are read and kept apart', async () => {
    const paths = ['café', 'cafè'].map((name) => Buffer.concat([Buffer.from(at('')), Buffer.from(name, 'latin1')]));
    for (const path of paths) fs.writeFileSync(path, 'kestrel');
    await found(server, 'kestrel').toEqual(['caf\uFFFDE8', 'caf\uFFFDE9']);
    fs.rmSync(paths[0]);
    await found(server, 'kestrel').toEqual(['caf\uFFFDE8']);
  });

  test('a file that is too large is a failure, found by name, until it shrinks', async () => {
    write('lapwing_census.txt', 'word '.repeat(30_000));
    await found(server, 'lapwing').toEqual(['lapwing_census.txt']);
    expect(await failed()).toContain('lapwing_census.txt too-large');
    write('lapwing_census.txt', 'linnet');
    await found(server, 'linnet').toEqual(['lapwing_census.txt']);
    expect(await failed()).not.toContain('lapwing_census.txt too-large');
  });

  test('metadata is searched whichever file comes first, follows changes, and replaces no built-in field', async () => {
    write('book.txt.metadata', 'shelf = merlin\nname = forged\nid = forged\nauthor = Darwin\n_score = 1');
    await caughtUp();
    expect(await server.ids('files', 'book OR merlin')).toEqual([]);
    write('book.txt', 'text');
    await found(server, 'shelf:merlin author:darwin').toEqual(['book.txt']);
    expect(await server.ok('GET', 'files/documents/book.txt')).toMatchObject({ name: 'book.txt', shelf: 'merlin' });
    write('book.txt.metadata', 'shelf: nightjar');
    await found(server, 'shelf:nightjar').toEqual(['book.txt']);
    fs.rmSync(at('book.txt.metadata'));
    await found(server, 'book NOT shelf:nightjar').toEqual(['book.txt']);
  });

  test('a burst of files is all indexed, and all removed', async () => {
    const total = async () => (await server.ok('POST', 'files/search', { query: 'osprey', count: true })).total;
    for (let n = 0; n < 400; n++) write(`burst/${n % 7}/${n}.txt`, 'osprey');
    await expect.poll(total, PATIENCE).toBe(400);
    fs.rmSync(at('burst'), { recursive: true });
    await expect.poll(total, PATIENCE).toBe(0);
  });

  test('the index is made again if it is deleted', async () => {
    write('kept.txt', 'puffin');
    await found(server, 'puffin').toEqual(['kept.txt']);
    await server.call('DELETE', '/v1/indexes/files');
    await found(server, 'puffin').toEqual(['kept.txt']);
  });
});

describe('what events do not report', () => {
  function setUp() {
    const scratch = new Scratch();
    const servers: Server[] = [];
    onTestFinished(async () => {
      for (const server of servers) await server.stop();
      scratch.remove();
    });
    const start = async (folders: string[], flags = NO_RESCAN) => {
      const options = { folders: folders.map((name) => scratch.path(name)), data: scratch.path('data'), flags };
      servers.push(await Server.start(options));
      return servers.at(-1)!;
    };
    return { scratch, start };
  }

  test('a restart logs exactly what changed, even with the same size and modification time', async () => {
    const { scratch, start } = setUp();
    for (const name of ['a/same', 'a/edited', 'a/deleted', 'b/stays', 'c/dropped']) {
      fs.utimesSync(scratch.write(name, 'raven'), 1000, 1000);
    }
    await (await start(['a', 'b', 'c'])).stop('SIGKILL');
    fs.utimesSync(scratch.write('a/edited', 'robin'), 1000, 1000);
    fs.rmSync(scratch.path('a/deleted'));
    const second = await start(['a', 'b']);
    expect((await second.ids('files', 'raven')).sort()).toEqual(['a/same', 'b/stays']);
    expect(await second.ids('files', 'robin')).toEqual(['a/edited']);

    const { sequence } = await second.ok('GET', 'files');
    await second.stop();
    expect(await (await start(['a', 'b'])).ok('GET', 'files')).toMatchObject({ sequence, documents: 3, pending: 0 });
  });

  test('a root that vanishes or comes back empty is warned of and keeps its files, until it has any', async () => {
    const { scratch, start } = setUp();
    scratch.write('root/deep/a.txt', 'shearwater');
    const warned = ({ command }: Server) =>
      expect.poll(() => command.stdout + command.stderr, PATIENCE).toMatch(/missing or empty/);
    const first = await start(['root']);
    fs.renameSync(scratch.path('root'), scratch.path('unmounted'));
    await warned(first);
    scratch.folder('root');
    await first.stop();

    const second = await start(['root']);
    await warned(second);
    expect(await second.ids('files', 'shearwater')).toEqual(['deep/a.txt']);
    scratch.write('root/b.txt', 'shearwater');
    await found(second, 'shearwater').toEqual(['b.txt']);
    fs.rmSync(scratch.path('root/b.txt'));
    await found(second, 'shearwater').toEqual([]);
    fs.renameSync(scratch.path('unmounted'), scratch.path('root'));
    await found(second, 'shearwater').toEqual(['deep/a.txt']);
  });

  test('the timer finds a change that sent no event', async () => {
    const { scratch, start } = setUp();
    // A write through a hard link is reported only in the link's own folder.
    fs.linkSync(scratch.write('root/a.txt', 'tern'), scratch.path('link'));
    const server = await start(['root'], ['--rescan-ms', '100']);
    scratch.write('link', 'turnstone');
    await found(server, 'turnstone').toEqual(['a.txt']);
  });
});
