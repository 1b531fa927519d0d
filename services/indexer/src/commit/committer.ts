import type { Manifest, ManifestContents, StoredIndex } from '@skerry/store';
import type { SegmentWork } from '../threads/segment-work.js';
import { applyBatches, type BuiltBatch } from './apply-batches.js';
import { applyMerge, type FinishedMerge } from './apply-merge.js';

type Change = (base: Manifest) => Promise<ManifestContents | undefined>;

/** Makes one index's generations, one at a time, so that a process races only with other processes. */
export class Committer {
  #last: Promise<unknown> = Promise.resolve();
  #announced = 0;
  #gathering: { batches: BuiltBatch[]; committed: Promise<void> } | undefined;

  constructor(
    private readonly index: StoredIndex,
    private readonly work: SegmentWork,
    private readonly onCommit: (manifest: Manifest) => void,
  ) {}

  /** Another indexer may have made this generation. It is fetched only when this one has something to commit. */
  heardOf(generation: number): void {
    this.#announced = Math.max(this.#announced, generation);
  }

  /** Batches that become ready during a commit share the next one. */
  commitBatch(batch: BuiltBatch): Promise<void> {
    if (!this.#gathering) {
      const batches: BuiltBatch[] = [];
      const committed = this.#inTurn(() => {
        this.#gathering = undefined;
        return this.#commit((base) => applyBatches(this.index, this.work, base, batches));
      });
      this.#gathering = { batches, committed };
    }
    this.#gathering.batches.push(batch);
    return this.#gathering.committed;
  }

  commitMerge(merge: FinishedMerge): Promise<void> {
    return this.#inTurn(() => this.#commit((base) => applyMerge(this.index, base, merge)));
  }

  #inTurn(commit: () => Promise<void>): Promise<void> {
    const done = this.#last.then(commit);
    this.#last = done.catch(() => undefined);
    return done;
  }

  /** Starts from the last generation heard of, without asking: that is usually right, and the put finds out. */
  async #commit(change: Change): Promise<void> {
    const { manifests } = this.index;
    for (let base = await manifests.atLeast(this.#announced); ;) {
      try {
        const contents = await change(base);
        if (!contents) return;
        const committed = await manifests.commit(base, contents);
        if (committed) return this.onCommit(committed);
        base = await manifests.latest();
      } catch (error) {
        // An old generation may name files that have been collected since.
        const latest = await manifests.latest();
        if (latest.generation === base.generation) throw error;
        base = latest;
      }
    }
  }
}
