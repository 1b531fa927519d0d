import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Store } from '../store.js';
import { MemoryStore, temporaryDirectory } from '../testing/index.js';

const open = (objects: MemoryStore) => Store.open(objects, { directory: temporaryDirectory() });
const refusal = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });

test('refuses by name a store that ignores the condition', async () => {
  const objects = new MemoryStore();
  objects.create = async (key, parts) => Boolean(objects.contents.set(key, Buffer.concat(parts)));
  await expect(open(objects)).rejects.toMatchObject(refusal('unsafe-store', /memory:\/\/test .* 8 of 8 racing/));
});

test('refuses a store that honours the condition except in a race', async () => {
  const objects = new MemoryStore();
  objects.create = async (key, parts) => {
    if (objects.contents.has(key)) return false;
    await setImmediate();
    return Boolean(objects.contents.set(key, Buffer.concat(parts)));
  };
  await expect(open(objects)).rejects.toMatchObject(refusal('unsafe-store', /racing/));
});

test('refuses a store whose listings lag', async () => {
  const objects = new MemoryStore();
  objects.list = async () => [];
  await expect(open(objects)).rejects.toMatchObject(refusal('unsafe-store', /listing/));
});

test('says why a store cannot be written', async () => {
  const objects = new MemoryStore();
  objects.once('create', '', () => Promise.reject(new Error('Access Denied')));
  await expect(open(objects)).rejects.toMatchObject(refusal('unavailable', /cannot be written: Access Denied/));
});
