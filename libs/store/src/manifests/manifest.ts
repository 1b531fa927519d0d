import { crc32 } from 'node:zlib';

/** The `shard` of the ledger's segments. */
export const LEDGER = -1;

export interface SegmentEntry {
  readonly name: string;
  readonly shard: number;
  /** The earliest batch in it. Segments stand in this order, so documents do, however the jobs raced. */
  readonly sequence: number;
  readonly maxDoc: number;
  readonly bytes: number;
  /** How many documents are deleted. Deletions only grow, so with `name` this identifies them. */
  readonly deleted: number;
  /** The file of deletions. */
  readonly bitmap?: string;
  /** Documents deleted since `bitmap` was written. Keeping a few here saves most updates an upload. */
  readonly recentlyDeleted?: readonly number[];
}

/** One point in an index's time, for all its shards. */
export interface Manifest {
  readonly generation: number;
  /** Never earlier than the generation before. */
  readonly committedAt: number;
  /** No file whose upload began before this time may be added, to this generation or a later one. Never falls. */
  readonly uploadsSince: number;
  /** When the oldest write of the last batches to be applied reached ingest. A merge keeps it. For metrics only. */
  readonly writtenAt?: number;
  /** Every batch up to this sequence is applied. */
  readonly watermark: number;
  /** The batches applied above the watermark. */
  readonly applied: readonly number[];
  /** Those of `applied` with deletes, which an earlier batch still has to face. They are read from the log. */
  readonly deleting: readonly number[];
  /** A segment's index here is its place, which breaks ties between hits. */
  readonly segments: readonly SegmentEntry[];
  /** Segments of notes about documents: see `Note`. */
  readonly ledger: readonly SegmentEntry[];
}

export type ManifestContents = Omit<Manifest, 'generation' | 'committedAt' | 'uploadsSince'>;

/** Generation 0, which is never stored. */
export const EMPTY_MANIFEST: Manifest = {
  generation: 0,
  committedAt: 0,
  uploadsSince: 0,
  watermark: 0,
  applied: [],
  deleting: [],
  segments: [],
  ledger: [],
};

export function isApplied(manifest: Manifest, sequence: number): boolean {
  return sequence <= manifest.watermark || manifest.applied.includes(sequence);
}

export function liveDocuments(manifest: Manifest): number {
  return manifest.segments.reduce((sum, segment) => sum + segment.maxDoc - segment.deleted, 0);
}

export function allSegments({ segments, ledger }: ManifestContents): SegmentEntry[] {
  return [...segments, ...ledger];
}

export function filesOf(manifest: ManifestContents): string[] {
  return allSegments(manifest).flatMap(({ name, bitmap }) => (bitmap === undefined ? [name] : [name, bitmap]));
}

/** Part of the storage format: an id must go to the same shard for as long as its index lives. */
export function shardOf(id: string, shards: number): number {
  return shards === 1 ? 0 : crc32(id) % shards;
}
