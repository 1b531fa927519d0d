import type { Leaf } from '../segment/leaf.js';
import type { ThreadGroup } from '../threads/thread-group.js';
import type { IndexFiles } from './index-files.js';
import type { LiveSegments } from './live-segments.js';
import type { MergeCandidate } from './merge-policy.js';
import type { NamedLeaf, OpenSegments } from './open-segments.js';
import type { MergeSource, SegmentFactory } from './segment-factory.js';
import type { WriterSettings } from './writer-options.js';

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
    private readonly open: OpenSegments,
    private readonly files: IndexFiles,
    private readonly live: LiveSegments,
    private readonly settings: Pick<WriterSettings, 'mergePolicy' | 'maxPendingMerges'>,
    private readonly threads: ThreadGroup<SegmentFactory>,
  ) {}

  /** Whether indexing should wait. Otherwise segments would pile up, and slow every search and every later flush. */
  get isBehind(): boolean {
    return this.#running.size > this.settings.maxPendingMerges;
  }

  async catchUp(): Promise<void> {
    while (this.isBehind) await Promise.race(this.#running);
  }

  /** Rewrites another index's segment as one of this index's, in its order and with this version. The caller releases it. */
  async copy(leaf: Leaf, version: number): Promise<NamedLeaf> {
    return this.files.adopt(await this.threads.pick().call('merge', [[toSource(leaf)], version]));
  }

  /** A policy that throws counts as a merge that failed, so that it cannot keep a commit from being made. */
  startDue(): void {
    if (this.#failure || this.#isClosed) return;
    try {
      for (const merge of this.settings.mergePolicy.findMerges(this.#candidates())) this.#start(merge);
    } catch (error) {
      this.#failure = error as Error;
    }
  }

  async force(maxSegments: number): Promise<void> {
    do {
      await this.finish();
      const merges = this.settings.mergePolicy.findForcedMerges(this.#candidates(), maxSegments);
      for (const merge of merges) this.#start(merge);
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
    // The hold keeps the file of a source that is wholly deleted before the thread gets to it.
    this.open.retain(leaves);
    for (const { name } of leaves) this.#merging.add(name);
    try {
      const merged = await this.threads.pick().call('merge', [leaves.map(toSource)]);
      this.live.replace(leaves, await this.files.adopt(merged), merged.docMaps);
    } finally {
      for (const { name } of leaves) this.#merging.delete(name);
      this.open.release(leaves);
    }
    this.startDue();
    await this.files.removeUnused();
  }
}

function toSource({ segment, deletions }: Leaf): MergeSource {
  return { source: segment.file.sharedSource, deletions: deletions?.encode() };
}
