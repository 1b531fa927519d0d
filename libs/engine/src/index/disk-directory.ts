import { mkdir, open, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { SegmentSource } from '../codec/segment-file.js';
import { lockDirectory, type DirectoryLock } from './directory-lock.js';
import { isMissingFile, type Directory } from './directory.js';

/** An index in a folder, which a writer creates if it is missing. Other files in the folder are left alone. */
export class DiskDirectory implements Directory {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  async list(): Promise<string[]> {
    try {
      return await readdir(this.path);
    } catch (error) {
      if (isMissingFile(error)) return [];
      throw error;
    }
  }

  read(name: string): Promise<Uint8Array> {
    return readFile(join(this.path, name));
  }

  /** @internal */
  source(name: string): SegmentSource {
    return { path: join(this.path, name) };
  }

  /** @internal */
  write(name: string, bytes: Uint8Array): Promise<void> {
    return writeFile(join(this.path, name), bytes);
  }

  /** @internal */
  async sync(names: readonly string[]): Promise<void> {
    await Promise.all(names.map((name) => syncPath(join(this.path, name), 'r+')));
    await syncFolder(this.path);
  }

  /** @internal */
  async rename(from: string, to: string): Promise<void> {
    await rename(join(this.path, from), join(this.path, to));
    await syncFolder(this.path);
  }

  /** @internal */
  remove(name: string): Promise<void> {
    return rm(join(this.path, name), { force: true });
  }

  /** @internal */
  async lock(): Promise<DirectoryLock> {
    const outermost = await mkdir(this.path, { recursive: true });
    // A new folder is durable only once its parent is.
    for (let created = this.path; outermost && created.length >= outermost.length; created = dirname(created)) {
      await syncFolder(dirname(created));
    }
    return lockDirectory(this.path);
  }
}

async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder to sync it.
  if (process.platform !== 'win32') await syncPath(path, 'r');
}

async function syncPath(path: string, flags: string): Promise<void> {
  const handle = await open(path, flags);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}
