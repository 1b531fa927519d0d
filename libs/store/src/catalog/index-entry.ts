import type { Schema } from '@skerry/engine';

/** What garbage collection has given itself leave to delete. Each only rises, and rises before anything is deleted. */
export interface Boundaries {
  /** Batches below this sequence are applied, and may be gone. */
  readonly log: number;
  /** Manifests below this generation are superseded, and may be gone unless a snapshot holds them. */
  readonly manifests: number;
  /** Blobs uploaded before this time may be gone, unless a batch was logged for them before it rose. */
  readonly blobs: number;
}

export interface Snapshot {
  readonly name: string;
  readonly generation: number;
}

/** An index as one revision of the catalogue knows it. */
export interface IndexEntry {
  readonly name: string;
  /** Names its objects and its jobs. An index that is made again gets another. */
  readonly uid: string;
  readonly shards: number;
  /** The same object from one revision to the next, until it changes. */
  readonly schema: Schema;
  readonly boundaries: Boundaries;
  readonly snapshots: readonly Snapshot[];
}
