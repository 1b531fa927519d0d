import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TieredMergePolicy } from './merge-policy.js';

const MB = 1 << 20;
const segment = (megabytes, deleted = 0, merging = false) => ({ bytes: megabytes * MB, maxDoc: 100, deleted, merging });
const several = (count, ...shape) => Array.from({ length: count }, () => segment(...shape));
const total = (segments, valueOf) => segments.reduce((sum, each) => sum + valueOf(each), 0);
const liveBytes = ({ bytes, maxDoc, deleted }) => bytes * (1 - deleted / maxDoc);

/** Runs merges until the policy wants no more. */
function settle(segments, find) {
  let written = 0;
  for (let merges = find(segments); merges.length > 0; merges = find(segments)) {
    const merged = merges.map((merge) => ({
      bytes: total(merge, liveBytes),
      maxDoc: total(merge, ({ maxDoc, deleted }) => maxDoc - deleted),
      deleted: 0,
    }));
    written += total(merged, liveBytes);
    segments = [...segments.filter((each) => !merges.flat().includes(each)), ...merged];
  }
  return { segments, written };
}

const policy = new TieredMergePolicy();
const anySegments = fc.array(
  fc.record({ bytes: fc.integer({ min: 1, max: 900 * MB }), maxDoc: fc.constant(100), deleted: fc.nat(99) }),
  { maxLength: 150, size: 'max' },
);

test('leaves a tier alone until it overflows, and then merges the segments of one size', () => {
  expect(policy.findMerges([])).toEqual([]);
  expect(policy.findMerges(several(10, 1))).toEqual([]);
  const small = several(10, 0.1);
  expect(policy.findMerges([segment(5), ...small])).toEqual([small]);
});

test('does not choose a segment that is merging', () => {
  expect(policy.findMerges([...several(10, 0.1, 50, true), ...several(5, 0.1)])).toEqual([]);
  expect(policy.findForcedMerges([segment(1, 0, true), ...several(2, 1)], 1)).toEqual([]);
});

test('rewrites even a full segment when too much of the index is deleted', () => {
  const wasteful = segment(1000, 45);
  expect(policy.findMerges([segment(1000, 5), wasteful])).toEqual([[wasteful]]);
  expect(policy.findMerges([...several(3, 1000), wasteful])).toEqual([]);
});

test('keeps segments and rewriting logarithmic over many small flushes', () => {
  let segments = [];
  let written = 0;
  for (let flush = 0; flush < 3000; flush++) {
    const settled = settle([...segments, segment(0.3)], (now) => policy.findMerges(now));
    segments = settled.segments;
    written += settled.written;
    expect(segments.length).toBeLessThanOrEqual(30);
  }
  expect(written / total(segments, liveBytes)).toBeLessThan(5);
});

test('merges are disjoint, in order and within the size limit, and end within the deleted share', () => {
  fc.assert(
    fc.property(anySegments, (segments) => {
      const merges = policy.findMerges(segments);
      expect(new Set(merges.flat()).size).toBe(merges.flat().length);
      for (const merge of merges) {
        expect(merge).toEqual(segments.filter((each) => merge.includes(each)));
        expect(total(merge, liveBytes)).toBeLessThanOrEqual(1024 * MB + 1);
      }
      const after = settle(segments, (now) => policy.findMerges(now)).segments;
      expect(total(after, (each) => each.deleted)).toBeLessThanOrEqual(0.2 * total(after, (each) => each.maxDoc));
    }),
  );
});

test('forced merges reach the count and leave no deleted document', () => {
  fc.assert(
    fc.property(anySegments, fc.integer({ min: 1, max: 5 }), (segments, count) => {
      const after = settle(segments, (now) => policy.findForcedMerges(now, count)).segments;
      expect(after).toHaveLength(Math.min(count, segments.length));
      expect(total(after, (each) => each.deleted)).toBe(0);
    }),
  );
});

test('names a setting that is out of range', () => {
  expect(() => new TieredMergePolicy({ segmentsPerTier: 1 })).toThrow('"segmentsPerTier" must be a whole number');
  expect(() => new TieredMergePolicy({ maxDeletedShare: NaN })).toThrow('"maxDeletedShare" must be from 0 to 1');
  expect(() => policy.findForcedMerges([], 0)).toThrow('"maxSegments"');
});
