import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { Segment } from '@skerry/engine/internal';
import { expect, onTestFinished, test } from 'vitest';
import { twoProcesses, uploadDocuments } from '../testing/cluster.js';
import { flipBit, inNextFormat } from '../testing/damage.js';

async function withCopy() {
  const { a, b, clock } = await twoProcesses();
  const entry = await uploadDocuments(a.index, ['x', 'y']);
  const { files } = b.index;
  const path = await files.segmentPath(entry);
  const [key] = b.objects.keysWith(entry.name);
  const open = () => Segment.open({ path });
  const read = () => files.mending(async () => open().close());
  const downloads = () => b.objects.calls.filter(({ method }) => method === 'download').length - 1;
  return { ...b, clock, files, path, key, open, read, downloads };
}

test.each<[string, (path: string) => void]>([
  ['a flipped bit', (path) => writeFileSync(path, flipBit(readFileSync(path)))],
  ['a flipped bit in its format', (path) => writeFileSync(path, flipBit(readFileSync(path), 5))],
  ['no end', (path) => truncateSync(path, 100)],
  ['no file', (path) => rmSync(path)],
])('a copy with %s is fetched again, once for all who meet it', async (_, damage) => {
  const { path, read, downloads } = await withCopy();
  damage(path);
  await Promise.all([read(), read(), read()]);
  expect(downloads()).toBe(1);
});

test('a copy is mended for those who have it open, each time that it is damaged', async () => {
  const { files, path, open, downloads } = await withCopy();
  const segment = open();
  onTestFinished(() => segment.close());
  for (const times of [1, 2]) {
    writeFileSync(path, flipBit(readFileSync(path)));
    await files.mending(async () => segment.verify());
    expect(downloads()).toBe(times);
  }
});

test.each<[string, (path: string) => void]>([
  ['a flipped bit', (path) => writeFileSync(path, flipBit(readFileSync(path)))],
  ['no end', (path) => truncateSync(path, 100)],
])('a copy with %s that is then removed is mended for those who have it open', async (_, damage) => {
  const { files, path, open, downloads } = await withCopy();
  const segment = open();
  onTestFinished(() => segment.close());
  damage(path);
  rmSync(path);
  await files.mending(async () => segment.verify());
  segment.verify();
  expect(downloads()).toBe(1);
});

test('the store is not blamed for a new copy that is damaged here in its turn', async () => {
  const { files, path, open, read, downloads } = await withCopy();
  const sound = readFileSync(path);
  const spoilUntil = (count: number) =>
    files.mending(async () => {
      if (downloads() < count) writeFileSync(path, flipBit(sound));
      open().close();
    });
  await spoilUntil(2);
  expect(downloads()).toBe(2);

  await expect(spoilUntil(Infinity)).rejects.toMatchObject({ message: expect.stringContaining(`${path} is damaged`) });
  await read();
});

test("damage in the store is named by the store's key, and fetched again only after a rest", async () => {
  const { objects, clock, path, key, read, downloads } = await withCopy();
  const sound = objects.contents.get(key)!;
  objects.contents.set(key, flipBit(sound));
  rmSync(path);
  const named = { code: 'corrupt-object', message: expect.stringContaining(`${key} is damaged`) };
  for (let time = 0; time < 3; time++) await expect(read()).rejects.toMatchObject(named);
  expect(downloads()).toBe(1);

  objects.contents.set(key, inNextFormat(sound));
  clock.advanceMinutes(2);
  await expect(read()).rejects.toMatchObject({ code: 'unsupported-format', message: expect.stringContaining(key) });
  objects.contents.set(key, sound);
  clock.advanceMinutes(2);
  await read();
});

test('a failure that is not damage fetches nothing', async () => {
  const { files, path, downloads } = await withCopy();
  const error = new Error(`EMFILE: too many open files, open '${path}'`);
  await expect(files.mending(() => Promise.reject(error))).rejects.toBe(error);
  expect(downloads()).toBe(0);
});
