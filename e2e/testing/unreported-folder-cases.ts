import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { skerry } from './command.js';
import { NO_RESCAN, type Site } from './site.js';

/** In namespaces of its own a process can have mounts and a limit on watches, and loses root's right to read all. */
const UNSHARE = ['unshare', '--user', '--map-root-user', '--mount'];
const AS_A_USER = ['setpriv', '--bounding-set=-dac_override,-dac_read_search', '--inh-caps=-all'];
const WITH_ONE_WATCH = ['sh', '-c', 'echo 1 > /proc/sys/user/max_inotify_watches && exec "$@"', 'sh'];
const hasNamespaces =
  spawnSync(UNSHARE[0], [...UNSHARE.slice(1), ...WITH_ONE_WATCH, ...AS_A_USER, 'true']).status === 0;

const ABSENT = /missing, empty or unmounted/;

/** What happens to a folder that no event tells of. */
export function unreportedFolderCases(site: Site): void {
  const { scratch } = site;
  const folders = (...flags: string[]) => skerry(['folders', ...flags, '--url', site.watcher.url]);
  const absent = async () => (await site.watcher.call('GET', '/v1/folders')).body.absent;

  test('a restart logs exactly what changed, even with the same size and modification time', async () => {
    for (const name of ['a/same', 'a/edited', 'a/deleted', 'b/stays', 'c/dropped']) {
      fs.utimesSync(scratch.write(name, 'raven'), 1000, 1000);
    }
    await (await site.follow(['a', 'b', 'c'], { flags: NO_RESCAN })).stop('SIGKILL');
    fs.utimesSync(scratch.write('a/edited', 'robin'), 1000, 1000);
    fs.rmSync(scratch.path('a/deleted'));
    const { command } = await site.follow(['a', 'b'], { flags: NO_RESCAN });
    await site.found('raven').toEqual(['a/same', 'b/stays']);
    await site.found('robin').toEqual(['a/edited']);
    expect(command.stdout).toContain('3 files, 3 changes indexed');
  });

  test('a file that is being written at the start is whole in the end', async () => {
    const path = scratch.write('busy/download.txt', 'sparrow\n');
    const writing = setInterval(() => fs.appendFileSync(path, 'sparrow\n'), 10);
    await site.follow(['busy'], { flags: NO_RESCAN }).finally(() => clearInterval(writing));
    fs.appendFileSync(path, 'starling\n');
    await site.found('sparrow starling').toEqual(['download.txt']);
  });

  test('a root that vanishes or comes back empty keeps its files, until that is confirmed', async () => {
    fs.renameSync(scratch.path('busy'), scratch.path('unmounted'));
    await site.warned(ABSENT);
    await site.follow(['busy'], { flags: NO_RESCAN });
    await site.warned(ABSENT);
    await site.found('sparrow').toEqual(['download.txt']);
    expect((await folders()).stdout).toContain(`folders --forget ${scratch.path('busy')}`);
    expect(await folders('--forget', scratch.path('other'))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is not one of'),
    });

    expect((await folders('--forget', scratch.path('busy'))).stdout).toContain('Removing 1 file');
    await site.found('sparrow').toEqual([]);
    expect(await absent()).toEqual([]);
    fs.renameSync(scratch.path('unmounted'), scratch.path('busy'));
    await site.found('sparrow').toEqual(['download.txt']);
    // This time skerry sees the folder being emptied.
    fs.rmSync(scratch.path('busy/download.txt'));
    await site.found('sparrow').toEqual([]);
  });

  describe('with a timer', () => {
    test('a change that sent no event is found', async () => {
      // As on a network mount: a write through a hard link is reported only in the link's own folder.
      fs.linkSync(scratch.write('drive/a.txt', 'tern'), scratch.path('link'));
      const wrapper = hasNamespaces ? [...UNSHARE, ...AS_A_USER] : [];
      await site.follow(['drive'], { flags: ['--rescan-ms', '100'], wrapper });
      scratch.write('link', 'turnstone');
      await site.found('turnstone').toEqual(['a.txt']);
    });

    test.runIf(hasNamespaces)('an unreadable file is listed and found by name, until it can be read', async () => {
      fs.writeFileSync(scratch.path('drive/wagtail.txt'), 'warbler', { mode: 0 });
      await expect.poll(() => site.failures()).toEqual(['wagtail.txt unreadable']);
      await site.found('wagtail NOT warbler').toEqual(['wagtail.txt']);
      fs.chmodSync(scratch.path('drive/wagtail.txt'), 0o600);
      await site.found('warbler').toEqual(['wagtail.txt']);
      expect(await site.failures()).toEqual([]);
    });

    test.runIf(hasNamespaces)('a mount below the root keeps its files when it goes', async () => {
      const pid = String(site.watcher.command.child.pid);
      const inside = (...words: string[]) =>
        execFileSync('nsenter', ['-t', pid, '-U', '-m', '--preserve-credentials', ...words]);
      const mount = scratch.folder('drive/usb');
      inside('mount', '-t', 'tmpfs', 'tmpfs', mount);
      for (const name of ['kept', 'deleted']) fs.writeFileSync(`/proc/${pid}/root${mount}/${name}`, 'wren');
      await site.found('wren').toEqual(['usb/deleted', 'usb/kept']);
      inside('rm', `${mount}/deleted`);
      await site.found('wren').toEqual(['usb/kept']);
      inside('umount', '--lazy', mount);
      await site.warned(ABSENT);
      expect(await absent()).toEqual([{ path: mount, files: 1 }]);
    });

    test.runIf(hasNamespaces)('and after a restart too, until that is confirmed', async () => {
      scratch.write('drive/deep/a.txt', 'woodcock');
      await site.follow(['drive'], { flags: NO_RESCAN, wrapper: [...UNSHARE, ...WITH_ONE_WATCH] });
      await site.warned(ABSENT);
      await site.found('wren').toEqual(['usb/kept']);
      await folders('--forget', scratch.path('drive/usb'));
      await site.found('wren').toEqual([]);
    });

    test.runIf(hasNamespaces)('when watches have run out, it warns and walks', async () => {
      await site.warned(/cannot be watched/);
      scratch.write('drive/deep/a.txt', 'yellowhammer');
      await site.found('yellowhammer').toEqual(['deep/a.txt']);
    });
  });

  test('slow files are set aside, and hold up no other', async () => {
    scratch.write('slow/first.txt', 'avocet');
    // Each character of a long line of digits keeps a thousand states of this pattern alive.
    await site.follow(['slow'], { flags: [...NO_RESCAN, '--pattern', String.raw`(\d{1,1000})\b\d`] });
    const slow = ['a', 'b', 'c'].map((name) => `copy/${name}.txt`);
    for (const name of slow) scratch.write(name, '1234567890'.repeat(200_000));
    scratch.write('copy/quick.txt', 'bunting');
    fs.renameSync(scratch.path('copy'), scratch.path('slow/copy'));
    await site.found('bunting').toEqual(['copy/quick.txt']);
    // The quick file may have had a batch of its own, and been committed before the others were set aside.
    await expect.poll(() => site.failures()).toEqual(slow.map((name) => `${name} slow`));
    scratch.write('slow/copy/a.txt', 'chough');
    await site.found('chough').toEqual(['copy/a.txt']);
  });
}
