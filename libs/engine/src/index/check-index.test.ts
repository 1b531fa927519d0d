import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkIndex } from './check-index.js';
import { DiskDirectory } from './disk-directory.js';
import { IndexWriter } from './index-writer.js';
import { listCommits } from './list-commits.js';
import { committedDocuments } from './testing/contents.js';
import { temporaryFolder } from './testing/programs.js';

const filler = Array.from({ length: 9000 }, (_, n) => n.toString(36)).join(' ');
const lostIds = [...'abcde'];

/** The first segment has a block, a deleted document and many pages. The second has one document. */
async function twoSegments() {
  const directory = new DiskDirectory(temporaryFolder());
  const writer = await IndexWriter.open(directory, { threads: 0 });
  for (const id of [...lostIds, 'gone']) await writer.add(id === 'a' ? { id, filler, _children: [{}] } : { id });
  await Promise.all([writer.delete('gone'), writer.commit(), writer.add({ id: 'kept' }), writer.close()]);
  const [{ files }] = await listCommits(directory);
  return { directory, segment: files[1], deletions: files[2] };
}

const edit = (change) => (path) => writeFileSync(path, change(readFileSync(path)));
const flip = (at) => edit((bytes) => bytes.fill(bytes[at] ^ 1, at, at + 1));

test.each([
  ['a flipped bit', 'segment', flip(5000), /fails its checksum/, lostIds],
  ['a cut segment', 'segment', edit((bytes) => bytes.subarray(0, 9000)), /cut short/, []],
  ['a missing segment', 'segment', rmSync, /missing/, []],
  ['missing deletions', 'deletions', rmSync, /\.deletions/, [...lostIds, 'gone']],
])('%s is reported, and dropped only on request', async (_, part, damage, message, lostIds) => {
  const { directory, ...files } = await twoSegments();
  expect(await checkIndex(directory, { repair: true })).toMatchObject({ generation: 2, sound: true });
  damage(join(directory.path, files[part]));

  const before = readdirSync(directory.path);
  const report = await checkIndex(directory);
  expect(report).toEqual({
    generation: 2,
    sound: false,
    segments: [
      { file: files.segment, liveCount: 6, damage: [expect.stringMatching(message)] },
      { file: expect.any(String), liveCount: 1, damage: [] },
    ],
  });
  expect(readdirSync(directory.path)).toEqual(before);

  const repair = { generation: 3, lostCount: 6, lostIds };
  expect(await checkIndex(directory, { repair: true })).toEqual({ ...report, repair });
  expect(readdirSync(directory.path).sort()).toEqual([...before, 'commit-3'].sort());
  await (await IndexWriter.open(directory, { threads: 0 })).close();
  expect(await committedDocuments(directory)).toEqual([{ id: 'kept' }]);
});

test('a later format is no damage, and a repair needs the lock and an index', async () => {
  const { directory, segment } = await twoSegments();
  const writer = await IndexWriter.open(directory, { threads: 0 });
  await expect(checkIndex(directory, { repair: true })).rejects.toMatchObject({ code: 'index-locked' });
  await writer.close();
  edit((bytes) => bytes.fill(99, 4, 5))(join(directory.path, segment));
  await expect(checkIndex(directory, { repair: true })).rejects.toMatchObject({ code: 'unsupported-format' });
  await expect(checkIndex(new DiskDirectory(temporaryFolder()))).rejects.toMatchObject({ code: 'index-not-found' });
});

test('files that a writer removes during a check are no damage', async () => {
  const { directory } = await twoSegments();
  const checked = new DiskDirectory(directory.path);
  const read = checked.read.bind(checked);
  checked.read = async (name) => {
    const bytes = await read(name);
    if (name !== 'commit-2') return bytes;
    const writer = await IndexWriter.open(directory, { threads: 0 });
    await Promise.all([writer.forceMerge(), writer.close()]);
    return bytes;
  };
  expect(await checkIndex(checked)).toMatchObject({ generation: 3, sound: true, segments: [{ liveCount: 7 }] });
});
