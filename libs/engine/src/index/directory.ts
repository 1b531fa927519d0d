import type { SegmentSource } from '../codec/segment-file.js';
import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { DirectoryLock } from './directory-lock.js';

/** Where an index keeps its files: a `DiskDirectory` or a `MemoryDirectory`. No other class can implement it. */
export interface Directory {
  /** Its folder, if it is on disk. */
  readonly path?: string;
  /** The names of its files. None if the folder does not exist. */
  list(): Promise<string[]>;
  /** Fails with the code `ENOENT` if there is no such file. */
  read(name: string): Promise<Uint8Array>;
  /** @internal May fail as `read` does. */
  source(name: string): SegmentSource;
  /** @internal */
  write(name: string, bytes: Uint8Array): Promise<void>;
  /** @internal Makes the files survive a loss of power. */
  sync(names: readonly string[]): Promise<void>;
  /** @internal Atomic and durable. */
  rename(from: string, to: string): Promise<void>;
  /** @internal Does nothing if there is no such file. */
  remove(name: string): Promise<void>;
  /** @internal */
  lock(): Promise<DirectoryLock>;
}

/** For callers in JavaScript, who may well give a path. */
export function checkDirectory(directory: Directory): void {
  if (typeof directory?.list === 'function') return;
  const message = `The directory must be a DiskDirectory or a MemoryDirectory, not ${showValue(directory)}.`;
  throw new EngineError('invalid-argument', message);
}

export function isMissingFile(error: unknown): boolean {
  return error instanceof Error && (('code' in error && error.code === 'ENOENT') || isMissingFile(error.cause));
}

/** Whether the error says that a file is damaged or gone, and not that it could not be read just now. */
export function isDamage(error: unknown): boolean {
  return isMissingFile(error) || (error instanceof EngineError && error.code === 'corrupt-index');
}
