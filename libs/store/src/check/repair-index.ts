import { blobsIn, encodeBatch } from '../log/batch.js';
import { StoreError } from '../errors.js';
import { filesOf, isApplied, type Manifest } from '../manifests/manifest.js';
import { unlessCorrupt } from '../objects/envelope.js';
import { dropSegments } from './drop-segments.js';
import { type Inspection, type Inspector, numbersFrom } from './inspector.js';
import type { IndexRepair, LostBatch } from './report.js';

export function inUse(): StoreError {
  return new StoreError(
    'unavailable',
    'Something is writing to the store. Stop every skerry that uses it, and try again.',
  );
}

/**
 * Commits a generation that needs nothing damaged, and lets go of all before it. Nothing is lost if a sound generation is
 * still kept with the log that follows it. Each step leaves a store that a second repair can finish.
 * Undefined if no generation can be read: segments alone do not say which of their documents are deleted.
 */
export async function repairIndex(inspector: Inspector, found: Inspection): Promise<IndexRepair | undefined> {
  const { head, entry, manifests, damage, soundBatches } = found;
  if (!head) return undefined;
  const { index, store } = inspector;
  const isDamaged = (name: string): boolean => damage.has(inspector.keyOf(name));
  const isSound = (manifest: Manifest | undefined): boolean => !!manifest && !filesOf(manifest).some(isDamaged);
  const lastApplied = head.applied.at(-1) ?? head.watermark;
  const replayedAfter = (manifest: Manifest): number[] =>
    numbersFrom(manifest.watermark + 1, lastApplied).filter((n) => isApplied(head, n) && !isApplied(manifest, n));

  const sound = manifests.find(
    (manifest) =>
      manifest.generation >= entry.boundaries.manifests &&
      isSound(manifest) &&
      replayedAfter(manifest).every((sequence) => soundBatches.has(sequence)),
  );
  const base = sound ?? head;
  const { contents, ...losses } = await dropSegments(index, base, isDamaged);
  const lostBatches = await mendLog(inspector, found, base);

  const lostSnapshots = entry.snapshots
    .filter((held) => !isSound(manifests.find(({ generation }) => generation === held.generation)))
    .map(({ name }) => name);
  for (const name of lostSnapshots) await store.catalog.setSnapshot(entry.uid, name, undefined);

  const { committedAt, uploadsSince } = head;
  const committed = await index.manifests.commit(
    { ...base, generation: found.lastGeneration, committedAt, uploadsSince },
    contents,
  );
  if (!committed) throw inUse();
  const { generation, watermark } = committed;
  await store.catalog.raiseBoundaries(entry.uid, { manifests: generation, log: watermark + 1, blobs: 0 });
  return { generation, replayedBatches: replayedAfter(base).length, ...losses, lostBatches, lostSnapshots };
}

/**
 * A batch that cannot be read becomes an empty one, since the watermark passes no gap. One that can is never touched:
 * an indexer notes the file of a blob that was given up, and ingest sends it again.
 */
async function mendLog(inspector: Inspector, found: Inspection, base: Manifest): Promise<LostBatch[]> {
  const { index, batches, store } = inspector;
  const isDamaged = (blob: string): boolean => found.damage.has(inspector.keyOf(blob));
  const lost: LostBatch[] = [];
  for (const sequence of numbersFrom(base.watermark + 1, found.lastSequence)) {
    const batch = await index.log.read(sequence).catch(unlessCorrupt);
    if (batch) {
      for (const blob of blobsIn(batch.entries).filter(isDamaged)) await index.blobs.giveUp(blob);
      continue;
    }
    if (!isApplied(base, sequence) || base.deleting.includes(sequence)) {
      lost.push({ sequence, operations: (await batches.label(sequence).catch(unlessCorrupt))?.items });
    }
    const mended = { revision: store.catalog.revision, writtenAt: store.clock.now(), entries: [] };
    await store.objects.delete([batches.keyOf(sequence)]);
    if (!(await batches.claim(sequence, encodeBatch(mended, store.clock.token())))) throw inUse();
  }
  return lost;
}
