import { LEDGER, type ManifestContents, type SegmentEntry } from '@skerry/store';

/** Puts segments where a manifest keeps them, in order, without those that have nothing left. */
export function arrangeSegments(entries: readonly SegmentEntry[]): Pick<ManifestContents, 'segments' | 'ledger'> {
  const kept = entries
    .filter(({ deleted, maxDoc }) => deleted < maxDoc)
    .sort((a, b) => a.sequence - b.sequence || a.shard - b.shard);
  return {
    segments: kept.filter(({ shard }) => shard !== LEDGER),
    ledger: kept.filter(({ shard }) => shard === LEDGER),
  };
}
