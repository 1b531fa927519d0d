import { expect, test } from 'vitest';
import { findCompaction } from './compaction.js';

const MB = 1024 * 1024;
const segmentsOf = (sizes) => sizes.map((size) => ({ bytes: size * MB, maxDoc: 100, deleted: 0 }));
const sizesOf = (segments) => segments?.map(({ bytes }) => bytes / MB);

test.each([
  ['joins what an import left, in its order', [4, 37, 37, 4, 4, 4], [4, 37, 37, 4, 4, 4]],
  ['leaves three segments', [4, 4, 4], undefined],
  ['does not rewrite a large segment for a few small ones', [90, 4, 4, 4, 4], [4, 4, 4, 4]],
  ['leaves sizes that are far apart', [200, 30, 8, 2], undefined],
  ['stops at the largest size', [60, 60, 60, 60, 60], [60, 60, 60, 60]],
])('%s', (_, sizes, chosen) => {
  expect(sizesOf(findCompaction(segmentsOf(sizes)))).toEqual(chosen);
});

test('passes over segments that are being merged', () => {
  const [first, ...rest] = segmentsOf([2, 3, 3, 3, 3]);
  expect(findCompaction([{ ...first, merging: true }, ...rest])).toEqual(rest);
});

test('an index that is compacted after every write has few segments, and each byte is rewritten few times', () => {
  let segments = [];
  let rewritten = 0;
  for (let written = 0; written < 1000; written++) {
    segments.push(...segmentsOf([1]));
    for (let merge; (merge = findCompaction(segments));) {
      const size = sizesOf(merge).reduce((sum, each) => sum + each);
      segments = [...segments.filter((segment) => !merge.includes(segment)), ...segmentsOf([size])];
      rewritten += size;
    }
    expect(segments.length).toBeLessThanOrEqual(16);
  }
  expect(rewritten / 1000).toBeLessThan(5);
});
