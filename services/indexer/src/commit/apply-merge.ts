import { carryDeletes } from '@skerry/engine/internal';
import { allSegments, type Manifest, type ManifestContents, type SegmentEntry, type StoredIndex } from '@skerry/store';
import { arrangeSegments } from './arrange-segments.js';

export interface FinishedMerge {
  /** The generation from which the sources were chosen. */
  readonly plannedFrom: Manifest;
  readonly sources: readonly SegmentEntry[];
  readonly merged: SegmentEntry;
  /** For each source, where each of its documents went. */
  readonly docMaps: readonly Int32Array[];
}

/**
 * What `base` becomes with this merge, or undefined if the merge is of no use any more.
 * A source that has left was either wholly deleted or merged by another process. To delete the merged segment's copies
 * of its documents is safe in both cases. But in the second, scores would count each of them twice.
 */
export async function applyMerge(
  index: StoredIndex,
  base: Manifest,
  { plannedFrom, sources, merged, docMaps }: FinishedMerge,
): Promise<ManifestContents | undefined> {
  const all = allSegments(base);
  const now = sources.map((source) => all.find(({ name }) => name === source.name));
  if (now.every((source) => source === undefined)) return undefined;
  // A merged segment has its earliest source's sequence. A late batch can look the same, which only costs a new merge.
  const planned = new Set(allSegments(plannedFrom).map(({ name }) => name));
  const newcomers = all.filter(({ name, shard }) => shard === merged.shard && !planned.has(name));
  const gone = sources.filter((_, place) => now[place] === undefined);
  if (gone.some((source) => newcomers.some(({ sequence }) => sequence <= source.sequence))) return undefined;

  const deletions = await Promise.all(now.map(async (source) => (source ? index.files.deletions(source) : 'all')));
  const carried = carryDeletes({ maxDoc: merged.maxDoc, docMaps }, deletions);
  const entry = carried ? await index.files.withDeletions(merged, carried) : merged;
  return { ...base, ...arrangeSegments([...all.filter((segment) => !now.includes(segment)), entry]) };
}
