import type { SegmentSource } from '../codec/segment-file.js';
import { EngineError } from '../errors.js';
import { toSharedBytes } from '../threads/shared-bytes.js';
import type { DirectoryLock } from './directory-lock.js';
import type { Directory } from './directory.js';

/** An index that lasts as long as this object. Threads read its files without copying them. */
export class MemoryDirectory implements Directory {
  readonly #files = new Map<string, Uint8Array>();
  #lock: DirectoryLock | undefined;

  list(): Promise<string[]> {
    return Promise.resolve([...this.#files.keys()]);
  }

  read(name: string): Promise<Uint8Array> {
    return new Promise((resolve) => resolve(this.#file(name)));
  }

  /** @internal */
  source(name: string): SegmentSource {
    return { bytes: this.#file(name) };
  }

  /** @internal */
  write(name: string, bytes: Uint8Array): Promise<void> {
    this.#files.set(name, toSharedBytes(bytes));
    return Promise.resolve();
  }

  /** @internal */
  sync(): Promise<void> {
    return Promise.resolve();
  }

  /** @internal */
  async rename(from: string, to: string): Promise<void> {
    this.#files.set(to, this.#file(from));
    await this.remove(from);
  }

  /** @internal */
  remove(name: string): Promise<void> {
    this.#files.delete(name);
    return Promise.resolve();
  }

  /** @internal */
  lock(): Promise<DirectoryLock> {
    if (this.#lock)
      return Promise.reject(new EngineError('index-locked', 'The directory is in use by another writer.'));
    const lock: DirectoryLock = {
      release: () => {
        if (this.#lock === lock) this.#lock = undefined;
        return Promise.resolve();
      },
    };
    this.#lock = lock;
    return Promise.resolve(lock);
  }

  #file(name: string): Uint8Array {
    const bytes = this.#files.get(name);
    if (!bytes) throw Object.assign(new Error(`The directory has no file ${name}.`), { code: 'ENOENT' });
    return bytes;
  }
}
