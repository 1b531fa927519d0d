import { rm } from 'node:fs/promises';
import { Deletions } from '@skerry/engine/internal';
import type { Clock } from '../clock.js';
import { messageOf } from '../errors.js';
import { indexFolder, uploadName } from '../layout.js';
import type { SegmentEntry } from '../manifests/manifest.js';
import { corrupt } from '../objects/envelope.js';
import type { ObjectStore } from '../objects/object-store.js';
import { LocalCopies } from './local-copies.js';

const MAX_RECENTLY_DELETED = 32;

/** An index's segments and deletion bitmaps, and this process's copies where the store cannot be read in place. */
export class SegmentFiles {
  readonly #folder: string;
  readonly #copies: LocalCopies;
  /** The last bitmap read or written for each segment. */
  readonly #bitmaps = new Map<string, { name: string; bits: Deletions }>();

  constructor(
    private readonly objects: ObjectStore,
    uid: string,
    cacheDirectory: string,
    private readonly clock: Pick<Clock, 'now' | 'token'>,
  ) {
    this.#folder = indexFolder(uid, 'segments');
    this.#copies = new LocalCopies(objects, this.#folder, cacheDirectory, clock);
  }

  /** A local path for `Segment.open`. */
  async segmentPath({ name }: Pick<SegmentEntry, 'name'>): Promise<string> {
    return this.objects.pathOf?.(this.#folder + name) ?? this.#copies.pathOf(name);
  }

  /** Runs `work`, and runs it again after fetching anew each local copy that it finds damaged or gone. */
  async mending<T>(work: () => Promise<T>, onMend?: (damage: unknown) => void): Promise<T> {
    if (!this.objects.pathOf) return this.#copies.mending(work, onMend);
    try {
      return await work();
    } catch (error) {
      // Read in place, a missing segment is the system's error, which no client would be told.
      const message = messageOf(error);
      const name = message.includes(this.objects.pathOf(this.#folder)) && /^ENOENT.*?([\w-]+\.seg)/.exec(message)?.[1];
      throw name ? corrupt(this.#folder + name, 'it is missing') : error;
    }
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
    await (this.objects.pathOf ? rm(path) : this.#copies.adopt(name, path));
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
    await this.#copies.evict(isNeeded);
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
}
