import type { SegmentSource } from '../codec/segment-file.js';
import type { DirectoryLock } from './directory-lock.js';

/** Where an index keeps its files: a `DiskDirectory` or a `MemoryDirectory`. A file never changes once written. */
export interface Directory {
  /** The folder in which threads write segments. Without one they hand over the bytes, for `write`. */
  readonly path?: string;
  /** The names of its files. None if the folder does not exist. */
  list(): Promise<string[]>;
  /** Fails with the code `ENOENT` if there is no such file, as `source` may. */
  read(name: string): Promise<Uint8Array>;
  source(name: string): SegmentSource;
  write(name: string, bytes: Uint8Array): Promise<void>;
  /** Makes the files survive a loss of power. */
  sync(names: readonly string[]): Promise<void>;
  /** Atomic and durable. */
  rename(from: string, to: string): Promise<void>;
  /** Does nothing if there is no such file. */
  remove(name: string): Promise<void>;
  lock(): Promise<DirectoryLock>;
}

export function isMissingFile(error: unknown): boolean {
  return error instanceof Error && (('code' in error && error.code === 'ENOENT') || isMissingFile(error.cause));
}
