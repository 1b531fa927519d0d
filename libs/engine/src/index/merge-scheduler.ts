import type { ThreadGroup } from '../threads/thread-group.js';
import type { Directory } from './directory.js';
import { segmentFileName } from './file-names.js';
import type { IndexFiles } from './index-files.js';
import type { LiveSegments } from './live-segments.js';
import type { MergeCandidate, TieredMergePolicy } from './merge-policy.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';
import type { SegmentFactory } from './segment-factory.js';

interface Candidate extends MergeCandidate {
  readonly leaf: NamedLeaf;
}

/** Runs a writer's merges in the background. A merge that fails loses nothing, but no further one starts. */
export class MergeScheduler {
  readonly #running = new Set<Promise<void>>();
  readonly #merging = new Set<string>();
  #failure: Error | undefined;
  #isClosed = false;

  constructor(
    private readonly directory: Directory,
    private readonly files: IndexFiles,
    private readonly live: LiveSegments,
    private readonly policy: TieredMergePolicy,
    private readonly threads: ThreadGroup<SegmentFactory>,
  ) {}

  startDue(): void {
    if (this.#failure || this.#isClosed) return;
    for (const merge of this.policy.findMerges(this.#candidates())) this.#start(merge);
  }

  async force(maxSegments: number): Promise<void> {
    do {
      await this.finish();
      for (const merge of this.policy.findForcedMerges(this.#candidates(), maxSegments)) this.#start(merge);
    } while (this.#running.size > 0);
  }

  /** Waits for the running merges and those that they lead to. Throws if any merge has failed. */
  async finish(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
    if (this.#failure) throw this.#failure;
  }

  /** Abandons the running merges. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.threads.close();
    await Promise.all(this.#running);
  }

  #candidates(): Candidate[] {
    return this.live.leaves.map((leaf) => ({
      leaf,
      bytes: leaf.segment.bytes,
      maxDoc: leaf.segment.maxDoc,
      deleted: leaf.deletions?.count ?? 0,
      merging: this.#merging.has(leaf.name),
    }));
  }

  #start(merge: readonly Candidate[]): void {
    const running = this.#merge(merge.map(({ leaf }) => leaf))
      .catch((error: Error) => void (this.#failure ??= error))
      .finally(() => this.#running.delete(running));
    this.#running.add(running);
  }

  async #merge(leaves: readonly NamedLeaf[]): Promise<void> {
    const open = OpenSegments.of(this.directory);
    // The hold keeps the file of a source that is wholly deleted before the thread gets to it.
    open.retain(leaves);
    for (const { name } of leaves) this.#merging.add(name);
    try {
      const sources = leaves.map(({ name, deletions }) => ({
        source: this.directory.source(segmentFileName(name)),
        deletions: deletions?.encode(),
      }));
      const merged = await this.threads.pick().call('merge', [sources]);
      this.live.replace(leaves, await this.files.adopt(merged), merged.docMaps);
    } finally {
      for (const { name } of leaves) this.#merging.delete(name);
      open.release(leaves);
    }
    this.startDue();
    await this.files.removeUnused();
  }
}
