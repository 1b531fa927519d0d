import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DiskDirectory } from './disk-directory.js';
import { IndexReader } from './index-reader.js';
import { IndexWriter } from './index-writer.js';
import { listCommits } from './list-commits.js';
import { MemoryDirectory } from './memory-directory.js';
import { committedDocuments, documentsOf } from './testing/contents.js';
import { built, startProgram, temporaryFolder } from './testing/programs.js';

const generations = async (directory) => (await listCommits(directory)).map(({ generation }) => generation);

async function idsAt(directory, commit) {
  const reader = await IndexReader.open(directory, { commit });
  const ids = documentsOf(reader).map(({ id }) => id);
  reader.close();
  return ids.join('');
}

/** Makes one commit for each id. */
async function writerAfter(directory, ids, options) {
  const writer = await IndexWriter.open(directory, { threads: 0, ...options });
  for (const id of ids) await Promise.all([writer.add({ id }), writer.commit({ userData: { id } })]);
  return writer;
}

test('a number or a function chooses the commits to keep, and any of them opens', async () => {
  const directory = new MemoryDirectory();
  await (await writerAfter(directory, 'abcde', { keepCommits: 4 })).close();
  expect(await generations(directory)).toEqual([2, 3, 4, 5]);
  const older = await IndexReader.open(directory, { commit: 3 });
  expect([older.liveCount, older.userData, (await older.reopen()).generation]).toEqual([3, { id: 'c' }, 5]);

  const keepCommits = (commits) => commits.filter(({ userData }) => userData.id === 'b');
  await (await writerAfter(directory, 'f', { keepCommits })).close();
  expect(await generations(directory)).toEqual([2, 6]);
  await expect(idsAt(directory, 3)).rejects.toMatchObject({ code: 'index-not-found', message: /no commit 3/ });
});

test('a snapshot and a prepared commit meet a crash: the first stays, and the second never was', async () => {
  const path = temporaryFolder();
  const program = startProgram(`
    import { DiskDirectory, IndexWriter } from ${built('index.js')};
    const writer = await IndexWriter.open(new DiskDirectory(${JSON.stringify(path)}), { threads: 0 });
    await Promise.all([writer.add({ id: 'a' }), writer.add({ id: 'b' }), writer.commit(), writer.createSnapshot('../x')]);
    await Promise.all([writer.delete('a'), writer.forceMerge(), writer.commit()]);
    await Promise.all([writer.add({ id: 'c' }), writer.prepareCommit()]);
    console.log('prepared');
    process.stdin.resume();`);
  expect((await program.lines.next()).value).toBe('prepared');
  await program.kill();

  const directory = new DiskDirectory(path);
  const writer = await writerAfter(directory, 'd');
  expect([await idsAt(directory, '../x'), await idsAt(directory)]).toEqual(['ab', 'bd']);
  const [snapshot] = await listCommits(directory);
  expect(snapshot).toMatchObject({ generation: 1, snapshots: ['../x'] });
  const backup = temporaryFolder();
  for (const file of snapshot.files) copyFileSync(join(path, file), join(backup, file));
  expect(await committedDocuments(new DiskDirectory(backup))).toEqual([{ id: 'a' }, { id: 'b' }]);

  await writer.releaseSnapshot('../x');
  expect(readdirSync(path).filter((file) => snapshot.files.includes(file))).toEqual([]);
  await expect(idsAt(directory, '../x')).rejects.toThrow('There is no snapshot "../x"');
  await writer.close();
});

test('after going back, other deletions of the same count do not overwrite those of a kept commit', async () => {
  const directory = new MemoryDirectory();
  const options = { threads: 0, keepCommits: 9 };
  const first = await IndexWriter.open(directory, options);
  await Promise.all([
    ...[...'abcdefgh'].map((id) => first.add({ id })),
    first.commit(),
    first.delete('a'),
    first.close(),
  ]);
  const follower = await IndexReader.open(directory);
  const second = await IndexWriter.open(directory, { ...options, commit: 1 });
  await Promise.all([second.delete('b'), second.close()]);
  expect([await idsAt(directory, 2), await idsAt(directory, 3)]).toEqual(['bcdefgh', 'acdefgh']);
  expect((await follower.reopen()).get('a')).toEqual({ id: 'a' });
});

test('a writer can start from an older commit when the newest is damaged', async () => {
  const path = temporaryFolder();
  const directory = new DiskDirectory(path);
  await (await writerAfter(directory, 'ab', { keepCommits: 2 })).close();
  writeFileSync(join(path, 'commit-2'), '');
  expect(await generations(directory)).toEqual([1]);
  await (await IndexWriter.open(directory, { threads: 0, commit: 1 })).close();
  expect([await generations(directory), await idsAt(directory)]).toEqual([[3], 'a']);
});

test('calls that are out of turn fail, and leave the writer usable', async () => {
  const directory = new MemoryDirectory();
  const writer = await writerAfter(directory, '');
  await expect(writer.createSnapshot('s')).rejects.toThrow('There is no commit');
  await writer.prepareCommit({ userData: { phase: '1' } });
  await expect(writer.commit({ userData: {} })).rejects.toThrow('takes its user data from "prepareCommit"');
  await writer.commit();
  expect(await writer.createSnapshot('s')).toMatchObject({ generation: 1, userData: { phase: '1' } });
  await expect(writer.createSnapshot('s')).rejects.toThrow('The snapshot "s" exists already.');
  await expect(writer.releaseSnapshot('t')).rejects.toThrow('The snapshot "t" does not exist.');
  await writer.close();
});
