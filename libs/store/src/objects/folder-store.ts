import { randomUUID } from 'node:crypto';
import { copyFile, link, mkdir, open, readdir, readFile, rm, rmdir, stat, unlink, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { systemCode } from '../errors.js';
import type { ObjectStore } from './object-store.js';

/** Objects are written here first. No key can name it. */
const DRAFTS = '.drafts';
const ABANDONED_AFTER_MS = 60 * 60_000;
const KEY = /^(?:[\w-][\w.-]*(?:\/|$))*$/;
/** Only another caller's delete costs an attempt. The limit is for what never mends, such as a dangling link. */
const LINK_ATTEMPTS = 1000;

/**
 * An object store in a local folder. An object is written and synced under another name and then hard-linked into
 * place: unlike a rename, a link fails when the name is taken, and unlike O_EXCL it never shows an unfinished file.
 */
export class FolderStore implements ObjectStore {
  readonly url: string;
  readonly #root: string;
  #draftsReady = false;

  constructor(directory: string) {
    this.#root = resolve(directory);
    this.url = pathToFileURL(this.#root).href;
  }

  pathOf(key: string): string {
    if (!KEY.test(key)) throw new RangeError(`${JSON.stringify(key)} is not an object key.`);
    return join(this.#root, key);
  }

  create(key: string, parts: readonly Uint8Array[]): Promise<boolean> {
    return this.#publishDraft(key, async (draft) => {
      const file = await open(draft, 'wx');
      try {
        for (const part of parts) await writeFile(file, part);
        await file.sync();
      } finally {
        await file.close();
      }
    });
  }

  async upload(key: string, path: string): Promise<void> {
    await this.#publishDraft(key, async (draft) => {
      // Only a file on another file system has to be copied.
      await link(path, draft).catch(() => copyFile(path, draft));
      await sync(draft, 'r+');
    });
  }

  async get(key: string, length?: number): Promise<Uint8Array | undefined> {
    const path = this.pathOf(key);
    return unlessMissing(length === undefined ? readFile(path) : readStart(path, length));
  }

  async download(key: string, path: string): Promise<boolean> {
    if (!(await unlessMissing(stat(this.pathOf(key))))) return false;
    await copyFile(this.pathOf(key), path);
    return true;
  }

  async list(folder: string, after = ''): Promise<string[]> {
    const entries = (await unlessMissing(readdir(this.pathOf(folder), { withFileTypes: true }))) ?? [];
    return entries
      .map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name))
      .filter((name) => name > after && KEY.test(name))
      .sort();
  }

  async delete(keys: readonly string[]): Promise<void> {
    const paths = keys.map((key) => this.pathOf(key));
    for (const path of paths) await unlessMissing(unlink(path));
    for (const folder of new Set(paths.map(dirname))) await this.#removeIfEmpty(folder);
  }

  async #publishDraft(key: string, write: (draft: string) => Promise<void>): Promise<boolean> {
    const path = this.pathOf(key);
    if (!this.#draftsReady) await this.#prepareDrafts();
    const draft = join(this.#root, DRAFTS, randomUUID());
    try {
      await write(draft);
      return await this.#link(draft, path);
    } finally {
      await unlessMissing(unlink(draft));
    }
  }

  /** New folders are synced after the link, not before: while they are empty, a delete may remove them. */
  async #link(draft: string, path: string): Promise<boolean> {
    const folder = dirname(path);
    for (let attempt = 1; ; attempt++) {
      try {
        if (attempt > 1) await mkdir(folder, { recursive: true });
        const created = await linkIfFree(draft, path);
        // Also when the name was taken: whoever took it may have stopped before syncing, and the caller will rely on it.
        await syncFolders(folder, attempt > 1 ? this.#root : folder);
        return created;
      } catch (error) {
        // The folder is new, or a delete has just emptied and removed it.
        if (systemCode(error) !== 'ENOENT' || attempt === LINK_ATTEMPTS) throw error;
      }
    }
  }

  async #prepareDrafts(): Promise<void> {
    const drafts = join(this.#root, DRAFTS);
    const firstMade = await mkdir(drafts, { recursive: true });
    if (firstMade !== undefined) await syncFolders(this.#root, dirname(firstMade));
    for (const name of await readdir(drafts)) {
      const draft = await unlessMissing(stat(join(drafts, name)));
      if (draft && draft.ctimeMs < Date.now() - ABANDONED_AFTER_MS) await rm(join(drafts, name), { force: true });
    }
    this.#draftsReady = true;
  }

  /** As in S3, a folder exists only while something is in it. */
  async #removeIfEmpty(folder: string): Promise<void> {
    try {
      for (; folder !== this.#root; folder = dirname(folder)) await rmdir(folder);
    } catch (error) {
      if (!['ENOTEMPTY', 'EEXIST', 'ENOENT'].includes(systemCode(error) ?? '')) throw error;
    }
  }
}

async function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

async function readStart(path: string, length: number): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

async function linkIfFree(draft: string, path: string): Promise<boolean> {
  try {
    await link(draft, path);
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    throw error;
  }
}

/** Syncs a folder and those above it, up to and including `highest`. */
async function syncFolders(folder: string, highest: string): Promise<void> {
  // Windows cannot sync a folder, and NTFS journals the change of a name itself.
  if (process.platform === 'win32') return;
  await unlessMissing(sync(folder, 'r'));
  if (folder.length > highest.length) await syncFolders(dirname(folder), highest);
}

async function sync(path: string, flags: string): Promise<void> {
  const file = await open(path, flags);
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}
