import type { SegmentEntry } from '@skerry/store';
import { expect, test } from 'vitest';
import { cluster } from '../testing/test-process.js';
import { applyMerge } from './apply-merge.js';

const segment = (name: string, sequence: number, maxDoc = 1) => ({
  name,
  shard: 0,
  sequence,
  maxDoc,
  bytes: 1,
  deleted: 0,
});
const [older, a, b, c] = [segment('older', 1), segment('a', 2), segment('b', 3), segment('c', 4)];

/** Commits a merge of `a` and `b` to a generation with these segments. */
async function mergeInto(...segments: SegmentEntry[]) {
  const { index } = await cluster().start();
  const empty = index.manifests.current;
  const contents = await applyMerge(
    index,
    { ...empty, segments },
    {
      plannedFrom: { ...empty, segments: [older, a, b, c] },
      sources: [a, b],
      merged: segment('ab', 2, 2),
      docMaps: [Int32Array.of(0), Int32Array.of(1)],
    },
  );
  return contents?.segments.map(({ name, deleted }) => `${name} ${deleted}`);
}

test('a source that was wholly deleted meanwhile is deleted in the merged segment', async () => {
  expect(await mergeInto(older, a, c, segment('update', 5))).toEqual(['older 0', 'ab 1', 'c 0', 'update 0']);
});

test('a merge is dropped if another has taken one of its sources, since dead copies would change scores', async () => {
  expect(await mergeInto(older, a, segment('bc', 3, 2))).toBeUndefined();
});
