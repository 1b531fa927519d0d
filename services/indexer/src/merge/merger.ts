import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { TieredMergePolicy } from '@skerry/engine';
import type { Job } from '@skerry/queue';
import {
  allSegments,
  ForcedMerge,
  type Manifest,
  type SegmentEntry,
  sleep,
  type Store,
  type StoredIndex,
} from '@skerry/store';
import type { Committer } from '../commit/committer.js';
import { localSegments } from '../threads/local-segment.js';
import type { SegmentWork } from '../threads/segment-work.js';
import { findCompaction } from './compaction.js';

type MergeJob = Extract<Job, { shard: number }>;

/** Each write is a segment. A higher floor would rewrite and upload that many bytes for every few writes. */
const FLOOR_BYTES = 128 * 1024;
const POLICY = new TieredMergePolicy({ floorBytes: FLOOR_BYTES });
/** An import's segments come so fast that wider merges save a whole round of rewriting, and leave it the cores. */
const IMPORT_POLICY = new TieredMergePolicy({ floorBytes: FLOOR_BYTES, segmentsPerTier: 30, maxMergeAtOnce: 30 });
/** An index is at rest once no large batch has been built for this long. A shorter gap is a pause in an import. */
const REST_MS = 1000;
/** A timer may fire a moment before the clock agrees. */
const TIMER_SLACK_MS = 10;
const SMALL_MERGE_BYTES = 1024 * 1024;

/** Chooses and runs one index's merges. Two processes may merge the same segments, which only wastes work. */
export class Merger {
  readonly #merging = new Set<string>();
  /** How many large batches this process is building for the index. */
  #largeBuilds = 0;
  #restsAt = -Infinity;

  constructor(
    private readonly store: Store,
    private readonly index: StoredIndex,
    private readonly work: SegmentWork,
    private readonly committer: Committer,
    private readonly onMerged: (bytes: number) => void,
  ) {}

  get isGivingWay(): boolean {
    return this.#largeBuilds > 0;
  }

  /** Plans fewer and wider merges while a large batch is being built. */
  async giveWayTo(build: () => Promise<void>): Promise<void> {
    this.#largeBuilds++;
    try {
      await build();
    } finally {
      this.#largeBuilds--;
      this.#restsAt = this.store.clock.now() + REST_MS;
    }
  }

  /** A compaction is queued before the index is at rest, since its job waits for that. */
  jobsFor(manifest: Manifest): MergeJob[] {
    const shards = new Set(allSegments(manifest).map(({ shard }) => shard));
    return [...shards].flatMap((shard) =>
      [...new Set(this.#plan(manifest, shard, true).map(typeOf))].map((type) => ({
        type,
        index: this.index.uid,
        shard,
      })),
    );
  }

  /** Goes on until no such merge is left, because the queue drops a job's twins while it runs. */
  async run({ type, shard, maxSegments }: MergeJob, stopping: AbortSignal): Promise<void> {
    const { manifests } = this.index;
    const { clock } = this.store;
    const untilRest = Math.min(REST_MS, this.#restsAt - clock.now());
    if (type === 'merge' && maxSegments === undefined && !this.isGivingWay && untilRest > 0) {
      await sleep(clock, untilRest + TIMER_SLACK_MS, stopping);
    }
    const since = await manifests.latest();
    const forced = maxSegments === undefined ? undefined : new ForcedMerge(maxSegments, since);
    while (!stopping.aborted) {
      const manifest = manifests.current;
      const sources = forced
        ? POLICY.findForcedMerges(forced.candidates(manifest, shard), forced.maxSegments)[0]
        : this.#plan(manifest, shard, clock.now() >= this.#restsAt).find((merge) => typeOf(merge) === type);
      if (!sources) return;
      for (const { name } of sources) this.#merging.add(name);
      try {
        await this.#merge(manifest, sources, shard);
      } finally {
        for (const { name } of sources) this.#merging.delete(name);
      }
    }
  }

  #plan(manifest: Manifest, shard: number, mayCompact: boolean): SegmentEntry[][] {
    const candidates = allSegments(manifest)
      .filter((entry) => entry.shard === shard)
      .map((entry) => ({ ...entry, merging: this.#merging.has(entry.name) }));
    if (this.isGivingWay) return IMPORT_POLICY.findMerges(candidates);
    // The smallest are left to the small merges, one of which might otherwise take a source and so waste the work.
    const compaction = mayCompact && findCompaction(candidates.filter(({ bytes }) => bytes > SMALL_MERGE_BYTES));
    if (!compaction) return POLICY.findMerges(candidates);
    return [compaction, ...POLICY.findMerges(candidates.filter((entry) => !compaction.includes(entry)))];
  }

  async #merge(plannedFrom: Manifest, sources: readonly SegmentEntry[], shard: number): Promise<void> {
    const path = join(this.store.scratchDirectory, `${this.store.clock.token()}.seg`);
    try {
      const small = typeOf(sources) === 'merge-small';
      const task = { sources: await localSegments(this.index, sources), path, small };
      const { maxDoc, bytes, docMaps } = await this.work.merge(task);
      const name = await this.index.files.putSegment(path);
      const sequence = Math.min(...sources.map((source) => source.sequence));
      await this.committer.commitMerge({
        plannedFrom,
        sources,
        docMaps,
        merged: { name, shard, sequence, maxDoc, bytes, deleted: 0 },
      });
      this.onMerged(bytes);
    } finally {
      await rm(path, { force: true });
    }
  }
}

function typeOf(sources: readonly SegmentEntry[]): MergeJob['type'] {
  return sources.reduce((sum, { bytes }) => sum + bytes, 0) <= SMALL_MERGE_BYTES ? 'merge-small' : 'merge';
}
