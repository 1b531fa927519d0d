import { Deletions, Segment } from '@skerry/engine/internal';
import { isStoreError } from '../errors.js';
import type { Manifest, ManifestContents, SegmentEntry } from '../manifests/manifest.js';
import type { Note } from '../segments/ledger.js';
import type { StoredIndex } from '../stored-index.js';
import type { IndexRepair } from './report.js';

type Dropped = { contents: ManifestContents } & Pick<IndexRepair, 'lostCount' | 'lostIds' | 'lostNotes'>;

const liveCount = (entries: readonly SegmentEntry[]): number =>
  entries.reduce((count, { maxDoc, deleted }) => count + maxDoc - deleted, 0);

/** A generation without its damaged segments. One whose deletions are damaged goes too, or deleted documents would return. */
export async function dropSegments(
  index: StoredIndex,
  manifest: Manifest,
  isDamaged: (name: string) => boolean,
): Promise<Dropped> {
  const isLost = ({ name, bitmap }: SegmentEntry): boolean => isDamaged(name) || (!!bitmap && isDamaged(bitmap));
  const lost = manifest.segments.filter(isLost);
  const segments = manifest.segments.filter((entry) => !isLost(entry));
  let ledger = manifest.ledger.filter((entry) => !isLost(entry));

  const lostIds = new Set<string>();
  for (const entry of lost) {
    const readable = entry.bitmap && isDamaged(entry.bitmap) ? { ...entry, bitmap: undefined } : entry;
    await eachLive(index, readable, (segment, doc) => lostIds.add(segment.idOf(doc))).catch((error: unknown) => {
      // Otherwise the damage has reached the ids, and the report names it already.
      if (isStoreError(error, 'unavailable')) throw error;
    });
  }
  if (lost.length > 0) ledger = await forgetLostFiles(index, segments, ledger, lostIds);
  return {
    contents: { ...manifest, segments, ledger },
    lostCount: liveCount(lost),
    lostIds: [...lostIds].sort(),
    lostNotes: liveCount(manifest.ledger.filter(isLost)),
  };
}

/** Deletes the stamps of the files whose documents are lost, so that ingest finds those files new. */
async function forgetLostFiles(
  index: StoredIndex,
  segments: readonly SegmentEntry[],
  ledger: readonly SegmentEntry[],
  lostIds: Set<string>,
): Promise<SegmentEntry[]> {
  const orphans = new Map<string, { entry: SegmentEntry; doc: number }>();
  for (const entry of ledger) {
    await eachLive(index, entry, (segment, doc) => {
      if ((JSON.parse(segment.source(doc)) as Note).stamp !== undefined) orphans.set(segment.idOf(doc), { entry, doc });
    });
  }
  if (orphans.size === 0) return [...ledger];
  for (const entry of segments) await eachLive(index, entry, (segment, doc) => orphans.delete(segment.idOf(doc)));
  for (const id of orphans.keys()) lostIds.add(id);

  const kept: SegmentEntry[] = [];
  for (const entry of ledger) {
    const deletions = (await index.files.deletions(entry))?.clone() ?? new Deletions(entry.maxDoc);
    for (const orphan of orphans.values()) if (orphan.entry === entry) deletions.add(orphan.doc);
    if (deletions.count < entry.maxDoc) kept.push(await index.files.withDeletions(entry, deletions));
  }
  return kept;
}

async function eachLive(
  { files }: StoredIndex,
  entry: SegmentEntry,
  visit: (segment: Segment, doc: number) => unknown,
): Promise<void> {
  const deletions = await files.deletions(entry);
  const segment = Segment.open({ path: await files.segmentPath(entry) });
  try {
    for (let doc = 0; doc < segment.maxDoc; doc++) if (!deletions?.has(doc)) visit(segment, doc);
  } finally {
    segment.close();
    await files.evict(() => false);
  }
}
