import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { NO_RESCAN, type Site } from './site.js';

/** What happens to a folder while skerry runs, and is reported by events. */
export function liveFolderCases(site: Site): void {
  const { scratch } = site;
  const at = (name: string) => scratch.path(`root/${name}`);
  const write = (name: string, text: string | Uint8Array) => scratch.write(`root/${name}`, text);
  const found = (query: string) => site.found(query);
  const failed = () => site.failures();

  /** Events arrive in order, so once a new file is found, earlier changes have had their chance. */
  let marks = 0;
  async function caughtUp() {
    write('mark.txt', `mark${++marks}`);
    await found(`mark${marks}`).toEqual(['mark.txt']);
    await expect.poll(async () => (await site.searcher.ok('GET', 'files')).pending).toBe(0);
  }

  beforeAll(async () => {
    await site.follow(['root'], { data: at('own/data'), flags: [...NO_RESCAN, '--max-file-bytes', '100KB'] });
  });

  test('a renamed folder is found under its new name, and is still watched at every depth', async () => {
    write('before/deep/er/a.txt', 'albatross');
    await found('albatross').toEqual(['before/deep/er/a.txt']);
    fs.renameSync(at('before'), at('after'));
    await found('albatross').toEqual(['after/deep/er/a.txt']);
    write('after/deep/er/b.txt', 'albatross');
    await found('albatross').toEqual(['after/deep/er/a.txt', 'after/deep/er/b.txt']);
    fs.renameSync(at('after'), scratch.path('outside'));
    await found('albatross').toEqual([]);
  });

  test('a folder that is moved in, with old times, is indexed and watched', async () => {
    fs.utimesSync(scratch.write('old/deep/a.txt', 'bittern'), 1000, 1000);
    fs.renameSync(scratch.path('old'), at('old'));
    await found('bittern').toEqual(['old/deep/a.txt']);
    write('old/deep/a.txt', 'curlew');
    await found('curlew NOT bittern').toEqual(['old/deep/a.txt']);
  });

  test('a folder that is removed and made again at once is watched', async () => {
    write('again/a.txt', 'dunlin');
    await found('dunlin').toEqual(['again/a.txt']);
    fs.rmSync(at('again'), { recursive: true });
    fs.mkdirSync(at('again'));
    await found('dunlin').toEqual([]);
    write('again/b.txt', 'dunlin');
    await found('dunlin').toEqual(['again/b.txt']);
  });

  test('a file and a folder can take each other’s place', async () => {
    write('swap', 'eider');
    await found('eider').toEqual(['swap']);
    fs.rmSync(at('swap'));
    write('swap/inner', 'eider');
    await found('eider').toEqual(['swap/inner']);
    fs.rmSync(at('swap'), { recursive: true });
    write('swap', 'eider');
    await found('eider').toEqual(['swap']);
  });

  test("an editor's save by rename leaves one document, and its lock files none", async () => {
    write('letter.txt', 'fulmar first');
    await found('fulmar').toEqual(['letter.txt']);
    for (const name of ['.letter.txt.swp', '~$letter.docx', '.~lock.letter.odt#', '#letter.txt#'])
      write(name, 'fulmar');
    write('letter.txt.tmp', 'fulmar second');
    fs.renameSync(at('letter.txt'), at('letter.txt~'));
    fs.renameSync(at('letter.txt.tmp'), at('letter.txt'));
    await found('fulmar second').toEqual(['letter.txt']);
    await caughtUp();
    expect(await site.searcher.ids('files', 'fulmar')).toEqual(['letter.txt']);
  });

  test('a file that is still being written is found meanwhile, and whole in the end', async () => {
    const file = fs.openSync(at('growing.log'), 'w');
    while ((await site.searcher.ids('files', 'gannet')).length === 0) {
      fs.writeSync(file, 'gannet\n');
      await setTimeout(10);
    }
    fs.writeSync(file, 'guillemot\n');
    fs.closeSync(file);
    await found('guillemot').toEqual(['growing.log']);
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
    await found('heron').toContain('links/real.txt');
    await caughtUp();
    expect(await site.searcher.ids('files', 'heron OR id:own*')).toEqual(['links/real.txt']);
  });

  test('a folder that becomes a link does not lead out of the root', async () => {
    write('was/x.txt', 'ibis');
    scratch.write('elsewhere/x.txt', 'ibis private');
    await found('ibis').toEqual(['was/x.txt']);
    fs.rmSync(at('was'), { recursive: true });
    fs.symlinkSync(scratch.path('elsewhere'), at('was'));
    await found('ibis').toEqual([]);
  });

  test('odd names are only names', async () => {
    const names = ['100%25 #1?.txt', '__proto__/constructor', 'back\\slash', 'new\nline.txt', 'é😀 .txt'];
    for (const name of names) write(name, 'jackdaw');
    await found('jackdaw').toEqual(names);
    for (const name of names) fs.rmSync(at(name));
    await found('jackdaw').toEqual([]);
  });

  // Other systems refuse such names.
  test.runIf(process.platform === 'linux')('names that are not UTF-8 are read and kept apart', async () => {
    const paths = ['café', 'cafè'].map((name) => Buffer.concat([Buffer.from(at('')), Buffer.from(name, 'latin1')]));
    for (const path of paths) fs.writeFileSync(path, 'kestrel');
    await found('kestrel').toEqual(['caf\uFFFDE8', 'caf\uFFFDE9']);
    fs.rmSync(paths[0]);
    await found('kestrel').toEqual(['caf\uFFFDE8']);
  });

  test('a file that is too large is a failure, found by name, until it shrinks', async () => {
    write('lapwing_census.txt', 'word '.repeat(30_000));
    await found('lapwing').toEqual(['lapwing_census.txt']);
    expect(await failed()).toContain('lapwing_census.txt too-large');
    write('lapwing_census.txt', 'linnet');
    await found('linnet').toEqual(['lapwing_census.txt']);
    expect(await failed()).not.toContain('lapwing_census.txt too-large');
  });

  test('metadata is searched whichever file comes first, follows changes, and replaces no built-in field', async () => {
    write('book.txt.metadata', 'shelf = merlin\nname = forged\nid = forged\nauthor = Darwin\n_score = 1');
    await caughtUp();
    expect(await site.searcher.ids('files', 'book OR merlin')).toEqual([]);
    write('book.txt', 'text');
    await found('shelf:merlin author:darwin metadata.name:forged metadataModified:*').toEqual(['book.txt']);
    expect(await site.searcher.ok('GET', 'files/documents/book.txt')).toMatchObject({
      name: 'book.txt',
      shelf: 'merlin',
      author: 'Darwin',
      'metadata.id': 'forged',
    });
    write('book.txt.metadata', 'shelf: nightjar');
    await found('shelf:nightjar').toEqual(['book.txt']);
    fs.rmSync(at('book.txt.metadata'));
    await found('book NOT shelf:nightjar').toEqual(['book.txt']);
  });

  test('a burst of files is all indexed, and all removed', async () => {
    const total = async () => (await site.searcher.ok('POST', 'files/search', { query: 'osprey', count: true })).total;
    for (let n = 0; n < 400; n++) write(`burst/${n % 7}/${n}.txt`, 'osprey');
    await expect.poll(total).toBe(400);
    fs.rmSync(at('burst'), { recursive: true });
    await expect.poll(total).toBe(0);
  });

  test('the index is made again if it is deleted', async () => {
    write('kept.txt', 'puffin');
    await found('puffin').toEqual(['kept.txt']);
    await site.watcher.call('DELETE', '/v1/indexes/files');
    await found('puffin').toEqual(['kept.txt']);
  });

  test('a file that is moved in with an old modification time is indexed, also over one of its size', async () => {
    for (const word of ['razorbill', 'redstarts']) {
      fs.utimesSync(scratch.write('moved.txt', word), 1000, 1000);
      fs.renameSync(scratch.path('moved.txt'), at('moved.txt'));
      await found(word).toEqual(['moved.txt']);
    }
  });

  test('composed and decomposed accents match, in text and in names', async () => {
    write('Sessão/relatório.txt'.normalize('NFD'), 'informação'.normalize('NFD'));
    const ids = ['Sessão/relatório.txt'.normalize('NFD')];
    await found('relatório informação folder:Sessão').toEqual(ids);
    await found('relatório informação'.normalize('NFD')).toEqual(ids);
  });

  test.runIf(process.platform === 'linux')('a change is found although the queue of events overflowed', async () => {
    write('flood/a.txt', 'sanderling');
    await found('sanderling').toEqual(['flood/a.txt']);
    const room = Number(fs.readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8'));
    const files = ['flood/b.swx~', 'flood/c.swx~'].map((name) => fs.openSync(at(name), 'w'));
    site.watcher.command.child.kill('SIGSTOP');
    // In turns, because equal events in a row count as one.
    for (let n = 0; n < room + 100; n++) fs.writeSync(files[n % 2], 'x');
    for (const file of files) fs.closeSync(file);
    write('flood/a.txt', 'skua');
    site.watcher.command.child.kill('SIGCONT');
    await found('skua').toEqual(['flood/a.txt']);
  });
}
