import type { Searchable, SearchPool } from '@skerry/engine';
import { type Deletions, openView } from '@skerry/engine/internal';
import type { Manifest, SegmentEntry, StoredIndex } from '@skerry/store';

/** A segment's deletions only grow, so their count names them. */
const deletionsKey = ({ name, deleted }: SegmentEntry) => `${name}:${deleted}`;

/** One generation of an index, open for searching. It closes when its owner and every query have let go of it. */
export class Snapshot {
  private holders = 1;

  private constructor(
    readonly manifest: Manifest,
    readonly searcher: Searchable,
    private readonly deletions: ReadonlyMap<string, Deletions | undefined>,
  ) {}

  /** Reads only what `known`, another snapshot of the same index, does not have. */
  static async open(index: StoredIndex, manifest: Manifest, pool: SearchPool, known?: Snapshot): Promise<Snapshot> {
    const deletions = new Map<string, Deletions | undefined>();
    const segments = await Promise.all(
      manifest.segments.map(async (segment) => {
        const key = deletionsKey(segment);
        deletions.set(key, known?.deletions.get(key) ?? (await index.files.deletions(segment)));
        return { source: { path: await index.files.segmentPath(segment) }, deletions: deletions.get(key) };
      }),
    );
    return new Snapshot(manifest, await openView(pool, { schema: index.entry.schema, segments }), deletions);
  }

  /** Only a holder may call this, or someone who has just been given the snapshot by one, with no await between. */
  hold(): this {
    this.holders++;
    return this;
  }

  async release(): Promise<void> {
    if (--this.holders === 0) await this.searcher.close();
  }
}
