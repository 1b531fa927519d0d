import { Deletions, FileSink, Segment, type Leaf } from '@skerry/engine/internal';
import type { SegmentEntry, StoredIndex } from '@skerry/store';

/** A segment in the form that crosses to another thread. */
export interface LocalSegment {
  readonly shard: number;
  readonly path: string;
  /** Encoded. */
  readonly deletions?: Uint8Array;
}

export type ShardLeaf = Leaf & { readonly shard: number };

export function localSegments(index: StoredIndex, entries: readonly SegmentEntry[]): Promise<LocalSegment[]> {
  return Promise.all(
    entries.map(async (entry) => ({
      shard: entry.shard,
      path: await index.files.segmentPath(entry),
      deletions: (await index.files.deletions(entry))?.encode(),
    })),
  );
}

export function withLeaves<T>(segments: readonly LocalSegment[], use: (leaves: ShardLeaf[]) => T): T {
  const leaves: ShardLeaf[] = [];
  try {
    for (const { shard, path, deletions } of segments) {
      leaves.push({
        shard,
        deletions: deletions && Deletions.decode(deletions, path),
        segment: Segment.open({ path }),
      });
    }
    return use(leaves);
  } finally {
    for (const { segment } of leaves) segment.close();
  }
}

/** Not synced: the store makes it durable. */
export function writeScratchFile<T>(path: string, write: (sink: FileSink) => T): T {
  const sink = new FileSink(path);
  try {
    return write(sink);
  } finally {
    sink.close();
  }
}
