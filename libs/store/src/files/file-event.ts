/** Why a document or a file's text is not in the index. */
export interface Problem {
  readonly reason: string;
  readonly detail: string;
}

/** The stamp of a file that an indexer could not reach. No real stamp equals it, so the next scan logs the file again. */
export const READ_AGAIN = '';

/** The stamp of a file that was too slow to be read among others. Ingest logs it again, in an entry that is `alone`. */
export const READ_ALONE = 'slow';
/** How long a batch waits for one file before it sets the file aside. */
export const SLOW_FILE_MS = 2000;

/** A file that is new or has changed. One that is gone is an ordinary delete. */
export interface FileEvent {
  readonly id: string;
  /** Differs whenever the file does. The ledger keeps it, so that a restart can tell what changed. */
  readonly stamp: string;
  readonly size: number;
  /** Milliseconds since the epoch. */
  readonly modified: number;
  /** A `path`, as `decodePath` gives it, is for an indexer on the same machine, which reads the file in place. */
  readonly content: { path: string } | { blob: string; sha256: string } | { failure: Problem };
  /** From the `.metadata` file beside it. Each key is the name of a text field of the index. */
  readonly metadata?: readonly (readonly [key: string, value: string])[];
  readonly metadataModified?: number;
}

export interface FilesEntry {
  readonly kind: 'files';
  readonly files: readonly FileEvent[];
  /** To run over each file. They travel with the files, so that an indexer needs no settings of its own. */
  readonly patterns?: readonly { readonly pattern: string; readonly key: number }[];
  /** No other file waits for this entry, so it may take the whole time limit. */
  readonly alone?: boolean;
}
