import type { MergeCandidate } from '@skerry/engine';

/** Fewer would be rewritten too often: at four, a byte is compacted about four times on its way to the largest size. */
const MIN_SOURCES = 4;
/** The largest source must grow this much, or it would be rewritten for every few small ones. */
const MIN_GROWTH = 2;
/** Such a merge takes seconds. Larger segments are left to the tiers, and let a search be split over threads. */
const MAX_BYTES = 256 * 1024 * 1024;

const liveBytes = ({ bytes, deleted, maxDoc }: MergeCandidate): number => bytes * (1 - deleted / maxDoc);

/**
 * The merge for an index at rest: as many of the smallest segments as are worth joining, in the given order. Tiers
 * leave up to ten segments of each size, and a search looks up each of its terms and patterns in every one.
 */
export function findCompaction<T extends MergeCandidate>(segments: readonly T[]): T[] | undefined {
  const smallestFirst = segments.filter(({ merging }) => !merging).sort((a, b) => liveBytes(a) - liveBytes(b));
  let count = 0;
  let bytes = 0;
  for (const [index, segment] of smallestFirst.entries()) {
    bytes += liveBytes(segment);
    if (bytes > MAX_BYTES) break;
    if (bytes >= MIN_GROWTH * liveBytes(segment)) count = index + 1;
  }
  const chosen = new Set(smallestFirst.slice(0, count));
  return count < MIN_SOURCES ? undefined : segments.filter((segment) => chosen.has(segment));
}
