import { carryDeletes } from '@skerry/engine/internal';
import { allSegments, type Manifest, type ManifestContents, type SegmentEntry, type StoredIndex } from '@skerry/store';
import { arrangeSegments } from './arrange-segments.js';

export interface FinishedMerge {
  readonly sources: readonly SegmentEntry[];
  readonly merged: SegmentEntry;
  /** For each source, where each of its documents went. */
  readonly docMaps: readonly Int32Array[];
}

/**
 * What `base` becomes with this merge, or undefined if it has none of the sources.
 * A source that has left was either wholly deleted or merged by another process. In both cases the merged segment's
 * copies of its documents must die, so the two need not be told apart.
 */
export async function applyMerge(
  index: StoredIndex,
  base: Manifest,
  { sources, merged, docMaps }: FinishedMerge,
): Promise<ManifestContents | undefined> {
  const all = allSegments(base);
  const now = sources.map((source) => all.find(({ name }) => name === source.name));
  if (now.every((source) => source === undefined)) return undefined;

  const deletions = await Promise.all(now.map(async (source) => (source ? index.files.deletions(source) : 'all')));
  const carried = carryDeletes({ maxDoc: merged.maxDoc, docMaps }, deletions);
  const entry = carried ? await index.files.withDeletions(merged, carried) : merged;
  return { ...base, ...arrangeSegments([...all.filter((segment) => !now.includes(segment)), entry]) };
}
