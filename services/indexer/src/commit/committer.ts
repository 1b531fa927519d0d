import type { Manifest, ManifestContents, StoredIndex } from '@skerry/store';
import type { SegmentWork } from '../threads/segment-work.js';
import { applyBatches, type BuiltBatch } from './apply-batches.js';
import { applyMerge, type FinishedMerge } from './apply-merge.js';
import { LaterDeletes } from './later-deletes.js';
import type { Turns } from './turns.js';

type Change = (base: Manifest) => Promise<ManifestContents | undefined>;

/** Makes one index's generations, one at a time, so that a process races only with other processes. */
export class Committer {
  readonly #laterDeletes: LaterDeletes;
  #last: Promise<unknown> = Promise.resolve();
  #gathering: { batches: BuiltBatch[]; committed: Promise<void> } | undefined;

  constructor(
    private readonly index: StoredIndex,
    private readonly work: SegmentWork,
    readonly turns: Turns,
    private readonly onCommit: (manifest: Manifest) => void,
  ) {
    this.#laterDeletes = new LaterDeletes(index.log);
  }

  /** Batches that become ready during a commit share the next one. */
  commitBatch(batch: BuiltBatch): Promise<void> {
    if (!this.#gathering) {
      const { index, work } = this;
      const batches: BuiltBatch[] = [];
      const committed = this.#inTurn(() => {
        this.#gathering = undefined;
        return this.#commit((base) => applyBatches({ index, work, laterDeletes: this.#laterDeletes }, base, batches));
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
    const done = this.#last.then(() => this.turns.giveWay()).then(commit);
    this.#last = done.catch(() => undefined);
    return done;
  }

  /** Starts from the last generation heard of, without asking: that is usually right, and the put finds out. */
  #commit(change: Change): Promise<void> {
    const { manifests } = this.index;
    return this.turns.race(async () => {
      const base = await manifests.atLeast(this.turns.announced);
      try {
        const contents = await change(base);
        if (!contents) return true;
        const committed = await manifests.commit(base, contents);
        if (committed) this.onCommit(committed);
        else if (this.turns.announced <= base.generation) await manifests.latest();
        return committed !== undefined;
      } catch (error) {
        // An old generation may name files that have been collected since.
        if ((await manifests.latest()).generation === base.generation) throw error;
        return false;
      }
    });
  }
}
