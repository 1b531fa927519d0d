import type { Manifest, SegmentEntry } from './manifest.js';

/** A request to merge each shard down. It covers only what the index held then, so that it ends while writes go on. */
export class ForcedMerge {
  readonly #lastSequence: number;
  readonly #hadDeletions: ReadonlySet<string>;

  constructor(
    readonly maxSegments: number,
    since: Manifest,
  ) {
    this.#lastSequence = since.segments.reduce((last, { sequence }) => Math.max(last, sequence), 0);
    this.#hadDeletions = new Set(since.segments.filter(({ deleted }) => deleted > 0).map(({ name }) => name));
  }

  /** The shard's segments that it covers, as the merge policy should see them: later deletions do not count. */
  candidates(manifest: Manifest, shard: number): SegmentEntry[] {
    return manifest.segments
      .filter((entry) => entry.shard === shard && entry.sequence <= this.#lastSequence)
      .map((entry) => (this.#hadDeletions.has(entry.name) ? entry : { ...entry, deleted: 0 }));
  }

  unfinishedShards(manifest: Manifest): number[] {
    return [...new Set(manifest.segments.map(({ shard }) => shard))].filter((shard) => {
      const candidates = this.candidates(manifest, shard);
      return candidates.length > this.maxSegments || candidates.some(({ deleted }) => deleted > 0);
    });
  }
}
