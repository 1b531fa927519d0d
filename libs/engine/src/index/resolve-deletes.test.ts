import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemorySink } from '../codec/byte-sink.js';
import { mergeSegments } from '../segment/segment-merger.js';
import { Segment } from '../segment/segment.js';
import { carryDeletes } from './carry-deletes.js';
import { resolveDeletes } from './resolve-deletes.js';
import { buildSegment } from './testing/segments.js';

const leafOf = (operations) => ({
  segment: Segment.open(buildSegment(operations.map(({ id, version }) => ({ id, serial: version })))),
});

function liveVersions(leaves) {
  return leaves
    .flatMap(({ segment, deletions }) =>
      [...segment.ids()]
        .filter(([, doc]) => !deletions?.has(doc))
        .map(([id, doc]) => `${id}@${segment.versionOf(doc)}`),
    )
    .sort();
}

function apply(live, added, deletes = [], remembered = []) {
  const before = liveVersions(live);
  const resolved = resolveDeletes({ live, added, deletes, remembered });
  expect(liveVersions(live)).toEqual(before);
  const changed = [...resolved.live, ...resolved.added];
  return [...live, ...added].map((leaf, index) => ({ ...leaf, deletions: changed[index] ?? leaf.deletions }));
}

const anyId = fc.oneof(fc.nat(40).map(String), fc.constantFrom('__proto__', 'é', '\uffff', '🐦'));
const anyOperation = fc.record({ id: anyId, isDelete: fc.nat(3).map((n) => n === 0) });
// Batches of very different sizes, so that ids are both walked and looked up.
const anyBatch = fc.oneof(...[2, 60].map((maxLength) => fc.array(anyOperation, { maxLength, size: 'max' })));

test('batches in any order, some of them twice, leave the last version of each id', () => {
  const anySchedule = fc.array(anyBatch, { minLength: 1, maxLength: 6 }).chain((unversioned) => {
    let version = 0;
    const batches = unversioned.map((batch) => batch.map((operation) => ({ ...operation, version: version++ })));
    const order = fc
      .subarray(batches)
      .chain((again) => fc.shuffledSubarray([...batches, ...again], { minLength: batches.length + again.length }));
    return fc.tuple(fc.constant(batches), order);
  });

  fc.assert(
    fc.property(anySchedule, ([batches, order]) => {
      let leaves = [];
      const remembered = [];
      for (const batch of order) {
        const documents = batch.filter((operation) => !operation.isDelete).reverse();
        const deletes = batch.filter((operation) => operation.isDelete);
        const added = [documents.slice(0, 35), documents.slice(35)].filter((part) => part.length > 0).map(leafOf);
        leaves = apply(leaves, added, deletes, remembered);
        remembered.push(...deletes);
      }
      const last = [...new Map(batches.flat().map((operation) => [operation.id, operation])).values()];
      const expected = last.filter(({ isDelete }) => !isDelete).map(({ id, version }) => `${id}@${version}`);
      expect(liveVersions(leaves)).toEqual(expected.sort());
      for (const { segment } of leaves) segment.close();
    }),
  );
});

test('a repeated batch changes no live segment', () => {
  const batch = [{ id: 'a', version: 1 }];
  const { live, added } = resolveDeletes({ live: [leafOf(batch)], added: [leafOf(batch)] });
  expect(live).toEqual([undefined]);
  expect([...added[0]]).toEqual([0]);
});

test('a merged segment gets the deletes that arrived while it was written', () => {
  const sources = ['abc', 'de', 'f'].map((ids) => leafOf([...ids].map((id) => ({ id, version: 1 }))));
  const atStart = apply(sources, [], [{ id: 'a', version: 2 }]);
  const sink = new MemorySink();
  const merged = mergeSegments(atStart, sink);
  const startDeletions = atStart.map((leaf) => leaf.deletions);
  expect(carryDeletes(merged, startDeletions)).toBeUndefined();

  const [first] = apply(atStart, [], [{ id: 'c', version: 3 }]);
  const deletions = carryDeletes(merged, [first.deletions, 'all', undefined]);
  expect(liveVersions([{ segment: Segment.open({ bytes: sink.bytes() }), deletions }])).toEqual(['b@1', 'f@1']);
});
