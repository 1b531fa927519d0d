/** An object that is needed, and is not as it was written. */
export interface Damage {
  readonly key: string;
  /** A sentence that names the key. */
  readonly detail: string;
}

export interface LostBatch {
  readonly sequence: number;
  /** How many writes and deletes it held, if its label can still be read. */
  readonly operations?: number;
}

export interface IndexRepair {
  /** The generation that it committed. */
  readonly generation: number;
  /** Batches that an indexer is to apply again, because the repair went back to an earlier, sound generation. */
  readonly replayedBatches: number;
  /** The live documents of the segments that it left out, children included. */
  readonly lostCount: number;
  /** Their ids, as far as they could still be read. Where deletions were lost too, deleted ids are among them. */
  readonly lostIds: readonly string[];
  /** Acknowledged batches that had not had their whole effect, and now never will. */
  readonly lostBatches: readonly LostBatch[];
  /** Snapshots that it released, because they hold something damaged. */
  readonly lostSnapshots: readonly string[];
  /** Notes of failures and of files' stamps in the ledger's segments that it left out. */
  readonly lostNotes: number;
}

export interface IndexReport {
  readonly name: string;
  /** The newest one that can be read. Absent, with the three counts, if none can. */
  readonly generation?: number;
  readonly documents?: number;
  readonly segments?: number;
  readonly pendingBatches?: number;
  readonly damage: readonly Damage[];
  /** Present if a repair was asked for, needed and possible. */
  readonly repair?: IndexRepair;
}

export interface CatalogReport {
  readonly damage: readonly Damage[];
  /** Present if a repair went back one revision, and so lost the last change to the indexes, fields or snapshots. */
  readonly repair?: { readonly lostRevision: number };
}

/** Tells of the store as it was found, before any repair. */
export interface StoreReport {
  readonly store: string;
  readonly sound: boolean;
  readonly catalog: CatalogReport;
  /** None while the catalogue cannot be read. */
  readonly indexes: readonly IndexReport[];
}
