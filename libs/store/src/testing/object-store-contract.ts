import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { systemClock } from '../clock.js';
import { deleteFolder, type ObjectStore } from '../objects/object-store.js';
import { probe } from '../objects/probe.js';
import { temporaryDirectory } from './temporary-directory.js';

const parts = (...texts: string[]) => texts.map((text) => Buffer.from(text));
const textOf = (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString();

/** What every object store must do. `open` gives an empty one. */
export function objectStoreContract(open: () => Promise<ObjectStore>): void {
  test('gives back an object, its start, or nothing', async () => {
    const store = await open();
    expect(await store.create('a/b/c', parts('one ', '', 'two'))).toBe(true);
    expect(await store.create('a/empty', [])).toBe(true);
    expect(textOf(await store.get('a/b/c'))).toBe('one two');
    expect(textOf(await store.get('a/b/c', 3))).toBe('one');
    expect(textOf(await store.get('a/b/c', 100))).toBe('one two');
    expect(textOf(await store.get('a/empty'))).toBe('');
    expect(await store.get('a/b/d')).toBeUndefined();
    expect(await store.get('x/y', 3)).toBeUndefined();
  });

  test('lets exactly one of racing writers create a key, and keeps its bytes', async () => {
    const store = await open();
    const won = await Promise.all(Array.from({ length: 20 }, (_, racer) => store.create('new/key', parts(`${racer}`))));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(await store.create('new/key', parts('late'))).toBe(false);
    expect(textOf(await store.get('new/key'))).toBe(`${won.indexOf(true)}`);
  });

  test('never shows an object in part', async () => {
    const store = await open();
    const part = new Uint8Array(1 << 20);
    let finished = false;
    const creating = store.create('big/object', Array(8).fill(part)).finally(() => (finished = true));
    while (!finished) {
      expect([undefined, 8 << 20]).toContain((await store.get('big/object'))?.length);
      expect([[], ['object']]).toContainEqual(await store.list('big/'));
    }
    expect(await creating).toBe(true);
  });

  test('lists one level in order, from after a name', async () => {
    const store = await open();
    for (const key of ['f/10', 'f/02', 'f/sub/x', 'f/sub/y', 'f/01', 'ff/00']) await store.create(key, parts(key));
    expect(await store.list('f/')).toEqual(['01', '02', '10', 'sub/']);
    expect(await store.list('f/', '02')).toEqual(['10', 'sub/']);
    expect(await store.list('none/')).toEqual([]);
    expect(await store.list('')).toEqual(['f/', 'ff/']);
  });

  test('deletes, forgets emptied folders, and lets a key be created again', async () => {
    const store = await open();
    for (const key of ['top/a/1', 'top/a/deep/2', 'top/b/3']) await store.create(key, parts(key));
    await store.delete(['top/b/3', 'top/b/never', 'other/never']);
    expect(await store.list('top/')).toEqual(['a/']);
    await deleteFolder(store, 'top/');
    expect(await store.list('')).toEqual([]);
    expect(await store.create('top/b/3', parts('again'))).toBe(true);
  });

  test('creates in a folder while another caller empties it', async () => {
    const store = await open();
    const churn = async (name: string) => {
      for (let round = 0; round < 20; round++) {
        expect(await store.create(`a/b/${name}`, parts(name))).toBe(true);
        await store.delete([`a/b/${name}`]);
      }
    };
    await Promise.all([churn('x'), churn('y')]);
  });

  test('uploads and downloads files', async () => {
    const store = await open();
    const directory = temporaryDirectory();
    await writeFile(join(directory, 'out'), 'segment');
    await store.upload('s/1.seg', join(directory, 'out'));
    expect(await store.download('s/1.seg', join(directory, 'in'))).toBe(true);
    expect(await readFile(join(directory, 'in'), 'utf8')).toBe('segment');
    expect(await store.download('s/2.seg', join(directory, 'in'))).toBe(false);
  });

  test('passes the probe, which leaves nothing', async () => {
    const store = await open();
    await probe(store, systemClock);
    expect(await store.list('')).toEqual([]);
  });
}
