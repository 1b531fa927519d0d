import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Deletions } from '@skerry/engine/internal';
import type { Clock } from '../clock.js';
import { systemCode } from '../errors.js';
import { indexFolder, uploadName } from '../layout.js';
import type { SegmentEntry } from '../manifests/manifest.js';
import { corrupt } from '../objects/envelope.js';
import type { ObjectStore } from '../objects/object-store.js';

const MAX_RECENTLY_DELETED = 32;

/** An index's segments and deletion bitmaps, and this process's copies where the store cannot be read in place. */
export class SegmentFiles {
  readonly #folder: string;
  readonly #downloads = new Map<string, Promise<void>>();
  /** The last bitmap read or written for each segment. */
  readonly #bitmaps = new Map<string, { name: string; bits: Deletions }>();

  constructor(
    private readonly objects: ObjectStore,
    uid: string,
    private readonly cacheDirectory: string,
    private readonly clock: Pick<Clock, 'now' | 'token'>,
  ) {
    this.#folder = indexFolder(uid, 'segments');
  }

  /** A local path for `Segment.open`. */
  async segmentPath({ name }: Pick<SegmentEntry, 'name'>): Promise<string> {
    if (this.objects.pathOf) return this.objects.pathOf(this.#folder + name);
    const path = join(this.cacheDirectory, name);
    if (!this.#downloads.has(name) && !existsSync(path)) {
      this.#downloads.set(
        name,
        this.#download(name, path).finally(() => this.#downloads.delete(name)),
      );
    }
    await this.#downloads.get(name);
    return path;
  }

  /** Shared: clone it before changing it. */
  async deletions(segment: SegmentEntry): Promise<Deletions | undefined> {
    const stored = await this.#bitmapOf(segment);
    if (!segment.recentlyDeleted) return stored;
    const deletions = stored?.clone() ?? new Deletions(segment.maxDoc);
    for (const doc of segment.recentlyDeleted) deletions.add(doc);
    return deletions;
  }

  /** Takes a finished segment file away into the store, and gives its name there. */
  async putSegment(path: string): Promise<string> {
    const name = uploadName(this.clock.now(), this.clock.token(), 'seg');
    await this.objects.upload(this.#folder + name, path);
    if (this.objects.pathOf) {
      await rm(path);
    } else {
      await mkdir(this.cacheDirectory, { recursive: true });
      await rename(path, join(this.cacheDirectory, name));
    }
    return name;
  }

  /** The entry for a segment whose deletions have grown to `deletions`. Uploads a bitmap if it needs one. */
  async withDeletions(segment: SegmentEntry, deletions: Deletions): Promise<SegmentEntry> {
    const deleted = deletions.count;
    // It is about to be dropped.
    if (deleted === segment.maxDoc) return { ...segment, deleted };
    const stored = await this.#bitmapOf(segment);
    if (deleted - (stored?.count ?? 0) <= MAX_RECENTLY_DELETED) {
      return { ...segment, deleted, recentlyDeleted: [...deletions].filter((doc) => !stored?.has(doc)) };
    }
    const bitmap = uploadName(this.clock.now(), this.clock.token(), 'del');
    await this.objects.create(this.#folder + bitmap, [deletions.encode()]);
    this.#bitmaps.set(segment.name, { name: bitmap, bits: deletions });
    return { ...segment, deleted, bitmap, recentlyDeleted: undefined };
  }

  /** Lets go of what this process holds for the segments that `isNeeded` refuses. */
  async evict(isNeeded: (segmentName: string) => boolean): Promise<void> {
    for (const name of this.#bitmaps.keys()) if (!isNeeded(name)) this.#bitmaps.delete(name);
    const cached = await readdir(this.cacheDirectory).catch((error: unknown) => {
      if (systemCode(error) === 'ENOENT') return [];
      throw error;
    });
    for (const file of cached) {
      const name = file.replace(/\.part$/, '');
      if (!isNeeded(name) && !this.#downloads.has(name)) await rm(join(this.cacheDirectory, file), { force: true });
    }
  }

  list(): Promise<string[]> {
    return this.objects.list(this.#folder);
  }

  delete(names: readonly string[]): Promise<void> {
    return this.objects.delete(names.map((name) => this.#folder + name));
  }

  async #bitmapOf({ name, bitmap }: SegmentEntry): Promise<Deletions | undefined> {
    if (bitmap === undefined) return undefined;
    const known = this.#bitmaps.get(name);
    if (known?.name === bitmap) return known.bits;
    const key = this.#folder + bitmap;
    const bytes = await this.objects.get(key);
    if (!bytes) throw corrupt(key, 'it is missing');
    const bits = Deletions.decode(bytes, key);
    this.#bitmaps.set(name, { name: bitmap, bits });
    return bits;
  }

  async #download(name: string, path: string): Promise<void> {
    await mkdir(dirname(path), { recursive: true });
    const key = this.#folder + name;
    if (!(await this.objects.download(key, `${path}.part`))) throw corrupt(key, 'it is missing');
    await rename(`${path}.part`, path);
  }
}
