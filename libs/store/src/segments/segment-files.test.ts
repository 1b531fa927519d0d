import { existsSync, readFileSync } from 'node:fs';
import { Schema } from '@skerry/engine';
import { Deletions, Segment } from '@skerry/engine/internal';
import { expect, test } from 'vitest';
import { FolderStore } from '../objects/folder-store.js';
import { Store } from '../store.js';
import { commit, twoProcesses, uploadSegment } from '../testing/cluster.js';
import { temporaryDirectory } from '../testing/temporary-directory.js';

test('downloads a segment once, and not at all where it was built', async () => {
  const { a, b } = await twoProcesses();
  const segment = await uploadSegment(a.index);
  const paths = await Promise.all([a, b, b].map(({ index }) => index.files.segmentPath(segment)));
  expect(paths.map((path) => readFileSync(path, 'utf8'))).toEqual(['bytes', 'bytes', 'bytes']);
  expect([a, b].map(({ objects }) => objects.calls.filter(({ method }) => method === 'download').length)).toEqual([
    0, 1,
  ]);
  await b.index.files.evict(() => false);
  expect(existsSync(paths[1])).toBe(false);
  await expect(b.index.files.segmentPath({ name: '1-lost.seg' })).rejects.toThrow(
    '1-lost.seg is damaged: it is missing',
  );
});

test('a segment that is missing from a folder is named as damage, unless its generation has been collected', async () => {
  const store = await Store.open(new FolderStore(temporaryDirectory()), { directory: temporaryDirectory() });
  const index = store.index(await store.catalog.define('books', () => new Schema()));
  const segment = await uploadSegment(index);
  const manifest = await commit(index, { segments: [segment] });
  await index.files.delete([segment.name]);
  const read = () =>
    index.reading(manifest, async () => Segment.open({ path: await index.files.segmentPath(segment) }));
  await expect(read()).rejects.toThrow(`indexes/${index.uid}/segments/${segment.name} is damaged: it is missing`);
  await commit(index, { segments: [] });
  await store.catalog.raiseBoundaries(index.uid, { log: 0, manifests: 2, blobs: 0 });
  await expect(read()).rejects.toMatchObject({ code: 'generation-gone' });
});

test('deletions reach another process, with an upload for only one in 33', async () => {
  const { a, b } = await twoProcesses();
  let segment = await uploadSegment(a.index, 1000);
  const expected: number[] = [];
  for (let doc = 0; doc < 700; doc += 10) {
    const deletions = (await a.index.files.deletions(segment))?.clone() ?? new Deletions(1000);
    deletions.add(doc);
    segment = await a.index.files.withDeletions(segment, deletions);
    expect(segment.deleted).toBe(expected.push(doc));
    expect([...(await b.index.files.deletions(segment))!]).toEqual(expected);
  }
  expect(a.objects.keysWith('.del')).toHaveLength(2);
});
