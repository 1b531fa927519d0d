import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type DirectoryLock, lockDirectory } from '@skerry/engine/internal';

const readPid = async (path: string): Promise<number | undefined> => {
  const text = await readFile(path, 'utf8').catch(() => '');
  return /^[1-9]\d*\n$/.test(text) ? Number(text) : undefined;
};

/**
 * `NAME.pid`, which is for people and their scripts. A number in a file outlives its process and may come to mean
 * another, so skerry goes by a lock that the system drops when the server ends, and by a copy of the number beside it.
 */
export class PidFile {
  private readonly shown: string;
  private readonly lockFolder: string;
  private readonly copy: string;

  constructor(directory: string, name: string) {
    this.shown = join(directory, `${name}.pid`);
    this.lockFolder = join(directory, `${name}.lock`);
    this.copy = join(this.lockFolder, 'pid');
  }

  /** Makes this process the server, for as long as it lives. False if another is. */
  async claim(): Promise<boolean> {
    if (!(await this.lock())) return false;
    await writeFile(this.copy, `${process.pid}\n`);
    return true;
  }

  /** Comes once the server is up, so that a failed start leaves the file of another program as it is. */
  show(): Promise<void> {
    return writeFile(this.shown, `${process.pid}\n`);
  }

  /** The server, if one runs. It has no number for a moment as it starts. What a dead one left is removed. */
  async holder(): Promise<{ pid: number | undefined } | undefined> {
    const lock = await this.lock();
    if (!lock) return { pid: await readPid(this.copy) };
    await this.clear();
    await lock.release();
    return undefined;
  }

  /** For whoever has the lock. */
  async clear(): Promise<void> {
    const pid = await readPid(this.copy);
    if (pid !== undefined && pid === (await readPid(this.shown))) await rm(this.shown, { force: true });
    await rm(this.copy, { force: true });
  }

  private lock(): Promise<DirectoryLock | undefined> {
    return lockDirectory(this.lockFolder).catch((error: unknown) => {
      if ((error as { code?: string }).code === 'index-locked') return undefined;
      throw error;
    });
  }
}
