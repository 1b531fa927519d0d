import { EngineError } from '../errors.js';
import { checkWholeNumber } from './check-number.js';

export interface MergeCandidate {
  readonly bytes: number;
  readonly maxDoc: number;
  /** How many of its documents are deleted. */
  readonly deleted: number;
  /** Whether a running merge has it already. */
  readonly merging?: boolean;
}

export interface TieredMergeOptions {
  /** How many segments of about one size may stand before some are merged. Default 10. */
  readonly segmentsPerTier?: number;
  /** How many segments one merge takes, unless it is forced. Default 10. */
  readonly maxMergeAtOnce?: number;
  /** Smaller segments count as this size, so that tiny ones form no tiers of their own. Default 2 MB. */
  readonly floorBytes?: number;
  /** Only a forced merge makes a larger segment. Default 1 GB. */
  readonly maxSegmentBytes?: number;
  /** The share of deleted documents above which segments are rewritten. Default 0.2. */
  readonly maxDeletedShare?: number;
}

const MEGABYTE = 1 << 20;
/** A merge holds buffers for each of its sources. */
const MAX_FORCED_AT_ONCE = 100;
/** A merge should leave its largest source this much larger, or one segment would be rewritten for every small one. */
const MIN_GROWTH = 1.5;

const sum = <T>(items: readonly T[], valueOf: (item: T) => number): number =>
  items.reduce((total, item) => total + valueOf(item), 0);
const deletedShare = ({ deleted, maxDoc }: MergeCandidate): number => deleted / maxDoc;
const liveBytes = (segment: MergeCandidate): number => segment.bytes * (1 - deletedShare(segment));
const largestFirst = (a: MergeCandidate, b: MergeCandidate): number => liveBytes(b) - liveBytes(a);

/**
 * Chooses merges as Lucene's policy of this name does. An index of a given size has a budget of segments: so many
 * in each tier, each tier's segments that many times larger than the last's. Over budget, the most even merge goes first.
 */
export class TieredMergePolicy {
  readonly #segmentsPerTier: number;
  readonly #mergeFactor: number;
  readonly #floorBytes: number;
  readonly #maxSegmentBytes: number;
  readonly #maxDeletedShare: number;

  constructor({
    segmentsPerTier = 10,
    maxMergeAtOnce = 10,
    floorBytes = 2 * MEGABYTE,
    maxSegmentBytes = 1024 * MEGABYTE,
    maxDeletedShare = 0.2,
  }: TieredMergeOptions = {}) {
    this.#segmentsPerTier = checkWholeNumber('segmentsPerTier', segmentsPerTier, 2);
    this.#mergeFactor = Math.min(segmentsPerTier, checkWholeNumber('maxMergeAtOnce', maxMergeAtOnce, 2));
    this.#floorBytes = checkWholeNumber('floorBytes', floorBytes, 1);
    this.#maxSegmentBytes = checkWholeNumber('maxSegmentBytes', maxSegmentBytes, 1);
    if (!(maxDeletedShare >= 0 && maxDeletedShare <= 1)) {
      throw new EngineError('invalid-argument', `"maxDeletedShare" must be from 0 to 1, not ${maxDeletedShare}.`);
    }
    this.#maxDeletedShare = maxDeletedShare;
  }

  /** The merges to start now. They share no segment, and each lists its segments in the given order. */
  findMerges<T extends MergeCandidate>(segments: readonly T[]): T[][] {
    const growing = segments.filter((segment) => liveBytes(segment) <= this.#maxSegmentBytes / 2);
    const budget = this.#budget(growing);
    const merges: T[][] = [];
    let eligible = growing.filter((segment) => !segment.merging).sort(largestFirst);
    while (eligible.length > budget) {
      const merge = this.#bestMerge(eligible);
      if (!merge) break;
      merges.push(merge);
      eligible = eligible.filter((segment) => !merge.includes(segment));
    }
    merges.push(...this.#reclaimDeleted(segments, new Set(merges.flat())));
    return merges.map((merge) => segments.filter((segment) => merge.includes(segment)));
  }

  /**
   * The next step toward at most `maxSegments` segments with no deleted document, whatever their size.
   * Gives none when that is reached, and none while a merge runs: ask again when merges end.
   */
  findForcedMerges<T extends MergeCandidate>(segments: readonly T[], maxSegments: number): T[][] {
    checkWholeNumber('maxSegments', maxSegments, 1);
    if (segments.some((segment) => segment.merging)) return [];
    const excess = segments.length - maxSegments;
    if (excess <= 0) return segments.filter((segment) => segment.deleted > 0).map((segment) => [segment]);
    const smallest = new Set(segments.toSorted(largestFirst).slice(-Math.min(excess + 1, MAX_FORCED_AT_ONCE)));
    return [segments.filter((segment) => smallest.has(segment))];
  }

  #flooredBytes(segment: MergeCandidate): number {
    return Math.max(this.#floorBytes, liveBytes(segment));
  }

  #budget(segments: readonly MergeCandidate[]): number {
    let bytesLeft = sum(segments, liveBytes);
    let tierBytes = segments.reduce((least, segment) => Math.min(least, this.#flooredBytes(segment)), Infinity);
    let budget = 0;
    while (bytesLeft / tierBytes >= this.#segmentsPerTier && tierBytes < this.#maxSegmentBytes) {
      budget += this.#segmentsPerTier;
      bytesLeft -= this.#segmentsPerTier * tierBytes;
      tierBytes = Math.min(this.#maxSegmentBytes, tierBytes * this.#mergeFactor);
    }
    return Math.max(this.#segmentsPerTier, budget + Math.ceil(bytesLeft / tierBytes));
  }

  /** Tries each segment with the next smaller ones that fit beside it. */
  #bestMerge<T extends MergeCandidate>(sorted: readonly T[]): T[] | undefined {
    let best: T[] | undefined;
    let bestCost = Infinity;
    for (let first = 0; first < sorted.length; first++) {
      const merge: T[] = [];
      let bytes = 0;
      let isFull = false;
      for (let next = first; next < sorted.length && merge.length < this.#mergeFactor; next++) {
        if (bytes + liveBytes(sorted[next]) > this.#maxSegmentBytes) {
          isFull = true;
        } else {
          merge.push(sorted[next]);
          bytes += liveBytes(sorted[next]);
        }
      }
      if (!isFull && merge.length < this.#mergeFactor) break;
      if (!isFull && bytes < MIN_GROWTH * liveBytes(merge[0])) continue;
      const cost = this.#cost(merge, isFull);
      if (cost < bestCost) [best, bestCost] = [merge, cost];
    }
    return best;
  }

  /** Lower for even sizes, for many deleted documents and, slightly, for a small result. */
  #cost(merge: readonly MergeCandidate[], isFull: boolean): number {
    // A result of the greatest size is not merged again, so uneven sources do no harm there.
    const skew = isFull
      ? 1 / this.#mergeFactor
      : this.#flooredBytes(merge[0]) / sum(merge, (segment) => this.#flooredBytes(segment));
    const bytesAfter = sum(merge, liveBytes);
    const keptShare = bytesAfter / sum(merge, (segment) => segment.bytes);
    return skew * bytesAfter ** 0.05 * keptShare ** 2;
  }

  /** Rewrites the most deleted segments, each alone, until the index is within its share. */
  #reclaimDeleted<T extends MergeCandidate>(segments: readonly T[], chosen: ReadonlySet<T>): T[][] {
    const untouched = segments.filter((segment) => !segment.merging && !chosen.has(segment));
    let deleted = sum(untouched, (segment) => segment.deleted);
    const live = sum(segments, (segment) => segment.maxDoc - segment.deleted);
    const merges: T[][] = [];
    for (const segment of untouched.sort((a, b) => deletedShare(b) - deletedShare(a))) {
      if (deleted <= this.#maxDeletedShare * (live + deleted)) break;
      merges.push([segment]);
      deleted -= segment.deleted;
    }
    return merges;
  }
}
