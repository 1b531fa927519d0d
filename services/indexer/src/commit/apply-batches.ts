import { Deletions, type DeleteOperation } from '@skerry/engine/internal';
import {
  allSegments,
  isApplied,
  LEDGER,
  shardOf,
  type Manifest,
  type ManifestContents,
  type SegmentEntry,
  type StoredIndex,
} from '@skerry/store';
import { localSegments } from '../threads/local-segment.js';
import type { SegmentWork } from '../threads/segment-work.js';
import { arrangeSegments } from './arrange-segments.js';
import type { LaterDeletes } from './later-deletes.js';

export interface BuiltBatch {
  readonly sequence: number;
  readonly writtenAt: number;
  readonly segments: readonly SegmentEntry[];
  readonly deletes: readonly DeleteOperation[];
}

/** What `base` becomes with these batches, or undefined if it has them all. */
export async function applyBatches(
  { index, work, laterDeletes }: { index: StoredIndex; work: SegmentWork; laterDeletes: LaterDeletes },
  base: Manifest,
  built: readonly BuiltBatch[],
): Promise<ManifestContents | undefined> {
  const bySequence = new Map(built.map((batch) => [batch.sequence, batch]));
  const batches = [...bySequence.values()].filter(({ sequence }) => !isApplied(base, sequence));
  if (batches.length === 0) return undefined;

  const { shards } = index.entry;
  const added = batches.flatMap(({ segments }) => segments);
  const deletes = batches.flatMap((batch) => batch.deletes);
  const touched = new Set([
    LEDGER,
    ...added.map(({ shard }) => shard),
    ...deletes.map(({ id }) => shardOf(id, shards)),
  ]);
  // A note can be about a document of any shard.
  const isTouched = ({ shard }: SegmentEntry): boolean => touched.has(shard) || added.some((s) => s.shard === LEDGER);
  const live = allSegments(base).filter(isTouched);

  const deletions = await work.resolve({
    shards,
    live: await localSegments(index, live),
    added: await localSegments(index, added),
    deletes,
    remembered: await laterDeletes.after(Math.min(...added.map(({ sequence }) => sequence)), base),
  });
  const resolved = await Promise.all(
    [...live, ...added].map(async (entry, place) => {
      const encoded = deletions[place];
      return encoded ? index.files.withDeletions(entry, Deletions.decode(encoded, entry.name)) : entry;
    }),
  );
  const untouched = allSegments(base).filter((entry) => !isTouched(entry));
  const writtenAt = Math.min(...batches.map((batch) => batch.writtenAt));
  return { writtenAt, ...advance(base, batches), ...arrangeSegments([...untouched, ...resolved]) };
}

function advance(base: Manifest, batches: BuiltBatch[]): Pick<Manifest, 'watermark' | 'applied' | 'deleting'> {
  const applied = new Set([...base.applied, ...batches.map(({ sequence }) => sequence)]);
  let { watermark } = base;
  while (applied.delete(watermark + 1)) watermark++;
  const deleting = batches.filter(({ deletes }) => deletes.length > 0).map(({ sequence }) => sequence);
  return {
    watermark,
    applied: [...applied].sort((a, b) => a - b),
    deleting: [...base.deleting, ...deleting].filter((sequence) => sequence > watermark),
  };
}
