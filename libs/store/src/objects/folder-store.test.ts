import { readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MemoryStore, temporaryDirectory } from '../testing/index.js';
import { objectStoreContract } from '../testing/object-store-contract.js';
import { FolderStore } from './folder-store.js';
import { openObjectStore } from './open-object-store.js';

describe('FolderStore', () => {
  objectStoreContract(async () => new FolderStore(join(temporaryDirectory(), 'not', 'yet')));

  test('takes a file without copying it, serves it in place, and leaves no draft', async () => {
    const directory = temporaryDirectory();
    const store = new FolderStore(join(directory, 'store'));
    await writeFile(join(directory, 'built'), 'segment');
    await store.upload('s/1', join(directory, 'built'));
    await store.create('s/1', [Buffer.from('loser')]);
    expect(await readFile(store.pathOf('s/1'), 'utf8')).toBe('segment');
    expect((await stat(store.pathOf('s/1'))).ino).toBe((await stat(join(directory, 'built'))).ino);
    expect(await readdir(join(directory, 'store', '.drafts'))).toEqual([]);
  });

  test('creates in a folder that deletes keep removing', async () => {
    const store = new FolderStore(temporaryDirectory());
    let isDone = false;
    const deleting = (async () => {
      while (!isDone) await store.delete(['a/b/other']);
    })();
    try {
      for (let round = 0; round < 50; round++) {
        expect(await store.create('a/b/x', [Buffer.from('x')])).toBe(true);
        await store.delete(['a/b/x']);
      }
    } finally {
      isDone = true;
      await deleting;
    }
  });

  test.each(['../x', 'a/../../x', '/x', 'a//b', '.drafts/x', 'a\\b'])('has no key %s', async (key) => {
    await expect(new FolderStore(temporaryDirectory()).create(key, [])).rejects.toThrow('is not an object key');
  });

  test('is opened by its URL, and other URLs are refused by name', async () => {
    const store = new FolderStore(join(temporaryDirectory(), 'a b#%'));
    expect((await openObjectStore(store.url)).pathOf?.('k')).toBe(store.pathOf('k'));
    await expect(openObjectStore('ftp://me:secret@x/y')).rejects.toThrow('ftp://x/y cannot be used');
  });
});

describe("the tests' MemoryStore", () => objectStoreContract(async () => new MemoryStore()));
