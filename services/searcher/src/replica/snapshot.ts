import type { Schema, Searchable, SearchPool } from '@skerry/engine';
import { type Deletions, openView } from '@skerry/engine/internal';
import { holdsShard, type ShardChoice } from '@skerry/service';
import type { Manifest, SegmentEntry, StoredIndex } from '@skerry/store';
import type { SegmentCache } from './segment-cache.js';

export interface SnapshotSource {
  readonly index: StoredIndex;
  readonly cache: SegmentCache;
  readonly pool: SearchPool;
  /** The shards that this process holds. */
  readonly shards: ShardChoice;
}

interface LocalSegment {
  readonly shard: number;
  /** In the whole manifest, so that ties break the same way however the shards are spread. */
  readonly place: number;
  readonly source: { readonly path: string };
  readonly deletions?: Deletions;
}

/** A segment's deletions only grow, so their count names them. */
const deletionsKey = ({ name, deleted }: SegmentEntry) => `${name}:${deleted}`;

/** Call by call, since a whole request cannot always be run again: an export has sent its first hits. */
function aroundEachCall(searcher: Searchable, around: (call: () => Promise<unknown>) => Promise<unknown>): Searchable {
  return new Proxy(searcher, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) => around(() => Reflect.apply(member, target, args) as Promise<unknown>);
    },
  });
}

/** This process's shards at one generation. It closes when its owner and every query have let go of it. */
export class Snapshot {
  readonly schema: Schema;
  /** Those that have a segment, held here or not, in ascending order. */
  readonly shards: readonly number[];
  private holders = 1;
  private readonly segments = new Map<string, LocalSegment>();
  /** By the shards that each covers. */
  private readonly views = new Map<string, Promise<Searchable>>();
  private unpin?: () => void;

  private constructor(
    readonly manifest: Manifest,
    private readonly source: SnapshotSource,
  ) {
    this.schema = source.index.entry.schema;
    this.shards = [...new Set(manifest.segments.map(({ shard }) => shard))].sort((a, b) => a - b);
  }

  /** Reads only what `known`, another snapshot of the same index, does not have. */
  static async open(manifest: Manifest, source: SnapshotSource, known?: Snapshot): Promise<Snapshot> {
    const snapshot = new Snapshot(manifest, source);
    try {
      await snapshot.reading(() => snapshot.load(known));
      return snapshot;
    } catch (error) {
      await snapshot.release();
      throw error;
    }
  }

  /** Searches some of the shards held here, or all of them. It is the snapshot's to close. */
  searcher(shards = this.shards): Promise<Searchable> {
    const key = this.shards.filter((shard) => shards.includes(shard) && holdsShard(this.source.shards, shard)).join();
    let view = this.views.get(key);
    if (!view) {
      const segments = [...this.segments.values()].filter(({ shard }) => shards.includes(shard));
      const open = () => openView(this.source.pool, { schema: this.schema, segments });
      view = this.reading(open).then((searcher) => aroundEachCall(searcher, (call) => this.reading(call)));
      this.views.set(key, view);
      view.catch(() => this.views.delete(key));
    }
    return view;
  }

  /** Only a holder may call this, or someone who has just been given the snapshot by one, with no await between. */
  hold(): this {
    this.holders++;
    return this;
  }

  async release(): Promise<void> {
    if (--this.holders > 0) return;
    await Promise.allSettled([...this.views.values()].map(async (view) => (await view).close()));
    this.unpin?.();
  }

  private reading<T>(work: () => Promise<T>): Promise<T> {
    return this.source.index.reading(this.manifest, work, this.source.cache.onMend);
  }

  private async load(known?: Snapshot): Promise<void> {
    const { index, cache, shards } = this.source;
    const { segments, ledger } = this.manifest;
    const held = [...segments.entries()].filter(([, { shard }]) => holdsShard(shards, shard));
    this.unpin ??= cache.pin([...held.map(([, entry]) => entry), ...ledger]);

    const loadSegment = async ([place, entry]: [number, SegmentEntry]): Promise<[string, LocalSegment]> => {
      const key = deletionsKey(entry);
      const [path, deletions] = await Promise.all([
        cache.pathOf(entry),
        known?.segments.get(key)?.deletions ?? index.files.deletions(entry),
      ]);
      return [key, { shard: entry.shard, place, source: { path }, deletions }];
    };
    const [loaded] = await Promise.all([
      Promise.all(held.map(loadSegment)),
      // Every searcher has the whole ledger, so that it can list failures with no peer and no store.
      ...ledger.flatMap((entry) => [cache.pathOf(entry), index.files.deletions(entry)]),
    ]);
    for (const [key, segment] of loaded) this.segments.set(key, segment);
    await this.searcher();
  }
}
