import { existsSync, readFileSync } from 'node:fs';
import { Deletions } from '@skerry/engine/internal';
import { expect, test } from 'vitest';
import { twoProcesses, uploadSegment } from '../testing/cluster.js';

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
