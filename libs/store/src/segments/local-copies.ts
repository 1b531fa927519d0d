import { existsSync } from 'node:fs';
import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Clock } from '../clock.js';
import { messageOf, StoreError, systemCode } from '../errors.js';
import { corrupt } from '../objects/envelope.js';
import type { ObjectStore } from '../objects/object-store.js';

/** A segment that is damaged in the store too is not fetched again for every search that meets the damage. */
const REST_MS = 60_000;
/** A disk that spoils this many new copies during one piece of work is given up on, and the error names its file. */
const MAX_SPOILED = 5;
const SEGMENT_NAME = /^[\w-]+\.seg/;
/** How the engine and the system say that a file's bytes are wrong or gone. A flipped bit can be in the format's number. */
const DAMAGE = /\bdamaged\b|\bformat\b|\bENOENT\b/;

interface Mend {
  /** How many mends had ended when this one had. */
  readonly count: number;
  /** Of the new copy as it came, which tells damage in the store from new damage here. */
  readonly checksum: number | undefined;
  /** Set if the new copy was no better. */
  restsUntil?: number;
}

/** This process's copies of one index's segments, for a store that cannot be read in place. */
export class LocalCopies {
  readonly #downloads = new Map<string, Promise<void>>();
  readonly #mends = new Map<string, Mend>();
  #mendCount = 0;

  constructor(
    private readonly objects: ObjectStore,
    private readonly folder: string,
    private readonly directory: string,
    private readonly clock: Pick<Clock, 'now'>,
  ) {}

  async pathOf(name: string): Promise<string> {
    const path = join(this.directory, name);
    await (this.#downloads.get(name) ?? (existsSync(path) || this.#track(name, this.#fetchNew(name, path))));
    return path;
  }

  /** Takes a file that has just been uploaded. */
  async adopt(name: string, path: string): Promise<void> {
    await mkdir(this.directory, { recursive: true });
    await rename(path, join(this.directory, name));
  }

  /** Runs `work`, and runs it again after fetching anew each copy that it fails on. */
  async mending<T>(work: () => Promise<T>, onMend?: (damage: unknown) => void): Promise<T> {
    let spoiled = 0;
    for (const fetched = new Set<string>(); ;) {
      const began = this.#mendCount;
      try {
        return await work();
      } catch (error) {
        const name = this.#copyBlamedBy(error);
        if (name === undefined) throw error;
        const last = this.#mends.get(name);
        if (this.#downloads.has(name) || (last && last.count > began)) {
          await this.#downloads.get(name);
        } else if (last && (fetched.has(name) || this.clock.now() < (last.restsUntil ?? 0))) {
          if (last.restsUntil === undefined && (await checksumOf(join(this.directory, name))) !== last.checksum) {
            if (++spoiled === MAX_SPOILED) throw error;
            fetched.delete(name);
            continue;
          }
          last.restsUntil ??= this.clock.now() + REST_MS;
          throw this.#damagedInStore(name, error);
        } else {
          onMend?.(error);
          await this.#track(name, this.#fetchAgain(name));
        }
        fetched.add(name);
      }
    }
  }

  async evict(isNeeded: (name: string) => boolean): Promise<void> {
    const files = await readdir(this.directory).catch((error: unknown) => {
      if (systemCode(error) === 'ENOENT') return [];
      throw error;
    });
    for (const file of files) {
      const name = file.replace(/\.part$/, '');
      if (isNeeded(name) || this.#downloads.has(name)) continue;
      this.#mends.delete(name);
      await rm(join(this.directory, file), { force: true });
    }
  }

  #track(name: string, download: Promise<void>): Promise<void> {
    const tracked = download.finally(() => this.#downloads.delete(name));
    this.#downloads.set(name, tracked);
    return tracked;
  }

  async #fetchNew(name: string, path: string): Promise<void> {
    try {
      await this.#download(name, `${path}.part`);
      await rename(`${path}.part`, path);
    } catch (error) {
      // On a full disk it would keep the last of the room.
      await rm(`${path}.part`, { force: true });
      throw error;
    }
  }

  /**
   * Into the same file, so that the threads that have it open are mended too. They check every page that they read, so
   * one that reads meanwhile gets right bytes or an error, and then waits for this.
   */
  async #fetchAgain(name: string): Promise<void> {
    const path = join(this.directory, name);
    await this.#download(name, path);
    const checksum = await checksumOf(path);
    this.#mends.set(name, { checksum, count: ++this.#mendCount });
  }

  async #download(name: string, path: string): Promise<void> {
    await mkdir(this.directory, { recursive: true });
    if (!(await this.objects.download(this.folder + name, path))) throw corrupt(this.folder + name, 'it is missing');
  }

  /** Goes by the message, which is all of an error that every kind of thread hands back. */
  #copyBlamedBy(error: unknown): string | undefined {
    const [before = '', after] = messageOf(error).split(this.directory + sep);
    return after !== undefined && DAMAGE.test(before + after) ? SEGMENT_NAME.exec(after)?.[0] : undefined;
  }

  #damagedInStore(name: string, error: unknown): StoreError {
    const message = messageOf(error).replace(join(this.directory, name), this.folder + name);
    if (systemCode(error) === 'unsupported-format') return new StoreError('unsupported-format', message);
    return new StoreError('corrupt-object', `${message} A new copy from the store is no better: run "skerry check".`);
  }
}

/** Undefined if there is no such file. */
async function checksumOf(path: string): Promise<number | undefined> {
  const file = await open(path).catch((error: unknown) => {
    if (systemCode(error) !== 'ENOENT') throw error;
  });
  if (!file) return undefined;
  try {
    const buffer = Buffer.allocUnsafe(2 ** 18);
    for (let checksum = 0; ;) {
      const { bytesRead } = await file.read(buffer);
      if (bytesRead === 0) return checksum;
      checksum = crc32(buffer.subarray(0, bytesRead), checksum);
    }
  } finally {
    await file.close();
  }
}
