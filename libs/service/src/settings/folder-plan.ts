/**
 * How to follow a folder when skerry stands in for another server. The folder may be missing, and a file that is not
 * there is always taken to be deleted, never to be unmounted.
 */
export interface FolderPlan {
  /** Real, if it exists. */
  readonly path: string;
  /** What its files' ids start with: empty for an only folder. */
  readonly id: string;
  /** The name of a file at its top, if nothing else in it counts. */
  readonly only?: string;
  /** A regular expression that a file's path below the folder must match. */
  readonly filter?: string;
  /** Whether a link to a file and a `.metadata` file are each a file like any other. */
  readonly takesAnyFile?: boolean;
}
