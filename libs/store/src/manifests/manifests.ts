import { generationGone, type Catalog } from '../catalog/catalog.js';
import type { Clock } from '../clock.js';
import { StoreError } from '../errors.js';
import { indexFolder, uploadTime } from '../layout.js';
import { corrupt, seal, unlessCorrupt, unseal } from '../objects/envelope.js';
import { NumberedObjects } from '../objects/numbered-objects.js';
import type { ObjectStore } from '../objects/object-store.js';
import { EMPTY_MANIFEST, filesOf, type Manifest, type ManifestContents } from './manifest.js';

/** How long a file may take from the start of its upload to being committed or logged. After that it is made again. */
export const UPLOAD_WINDOW_MS = 10 * 60_000;
/** A reader that is further behind than this asks for a listing, which costs more than a read. */
const STEPS_BEFORE_LISTING = 3;

export function decodeManifest(bytes: Uint8Array, generation: number, key: string): Manifest {
  const manifest = unseal<Manifest>('manifest', bytes, key).value;
  if (manifest.generation !== generation) throw corrupt(key, `it holds generation ${manifest.generation}`);
  return manifest;
}

/** An index's generations. Readers check the boundary as writers do, so none ever sees a stalled writer's manifest. */
export class Manifests {
  readonly #objects: NumberedObjects;
  #current = EMPTY_MANIFEST;
  #catchingUp: Promise<Manifest> | undefined;

  constructor(
    objects: ObjectStore,
    private readonly catalog: Catalog,
    private readonly uid: string,
    private readonly clock: Clock,
  ) {
    this.#objects = new NumberedObjects(objects, indexFolder(uid, 'manifests'), clock);
  }

  /** The newest that this process has seen. */
  get current(): Manifest {
    return this.#current;
  }

  /** Never behind the last commit, so that a writer whose clock is slow can still add files. */
  now(): number {
    return Math.max(this.clock.now(), this.#current.committedAt);
  }

  /** At least as new as any commit made before this call. Two requests when nothing has changed. */
  async latest(): Promise<Manifest> {
    // A damaged generation on the way is no obstacle, unless it is the newest.
    let newest = await this.#stepForward().catch((error: unknown) => unlessCorrupt(error) ?? this.#readHighest());
    for (let boundary = 0; ;) {
      const { boundaries } = await this.catalog.entry(this.uid);
      if (newest && newest.generation >= boundaries.manifests) return this.#adopt(newest);
      if (boundary > 0 && boundary === boundaries.manifests)
        throw corrupt(this.#objects.keyOf(boundary), 'it is missing');
      boundary = boundaries.manifests;
      newest = await this.#readHighest();
    }
  }

  /** For a commit notice: two requests, or none if this process has seen that generation. Callers share them. */
  async atLeast(generation: number): Promise<Manifest> {
    if (this.#current.generation < generation) {
      await (this.#catchingUp ??= this.#skipTo(generation).finally(() => (this.#catchingUp = undefined)));
    }
    return this.#current.generation >= generation ? this.#current : this.#skipTo(generation);
  }

  async at(generation: number): Promise<Manifest> {
    if (!Number.isSafeInteger(generation) || generation < 0) generationGone(generation);
    const manifest = generation === this.#current.generation ? this.#current : await this.#read(generation);
    const { boundaries, snapshots } = await this.catalog.entry(this.uid);
    const kept = generation >= boundaries.manifests || snapshots.some((held) => held.generation === generation);
    return kept && manifest ? manifest : generationGone(generation);
  }

  /**
   * Makes `contents` the generation after `base`. Undefined means that `base` was not the newest, or that it is too
   * late to tell: look at `latest()` to see what is left to do.
   */
  async commit(base: Manifest, contents: ManifestContents): Promise<Manifest | undefined> {
    const existing = new Set(filesOf(base));
    const addedAt = filesOf(contents).flatMap((name) => (existing.has(name) ? [] : [uploadTime(name)]));
    if (addedAt.some((time) => time < base.uploadsSince)) {
      throw new StoreError('upload-expired', 'A segment was committed too long after its upload. Build it again.');
    }
    const committedAt = Math.max(this.clock.now(), base.committedAt);
    const uploadsSince = Math.max(base.uploadsSince, Math.min(committedAt - UPLOAD_WINDOW_MS, ...addedAt));
    const next = { ...contents, generation: base.generation + 1, committedAt, uploadsSince };
    if (!(await this.#objects.claim(next.generation, seal('manifest', { token: this.clock.token() }, next)))) {
      return undefined;
    }
    const { boundaries } = await this.catalog.entry(this.uid);
    if (next.generation < boundaries.manifests) return undefined;
    this.#adopt(next);
    return next;
  }

  deleteBelow(boundary: number, spared: readonly number[]): Promise<void> {
    return this.#objects.deleteBelow(boundary, spared);
  }

  async #skipTo(generation: number): Promise<Manifest> {
    const manifest = await this.#read(generation);
    const { boundaries } = await this.catalog.entry(this.uid);
    return manifest && generation >= boundaries.manifests ? this.#adopt(manifest) : this.latest();
  }

  async #stepForward(): Promise<Manifest | undefined> {
    let newest = this.#current;
    // From nothing, a first generation that had gone missing would make the index look empty.
    if (newest.generation === 0) return this.#readHighest();
    for (let step = 0; step < STEPS_BEFORE_LISTING; step++) {
      const next = await this.#read(newest.generation + 1);
      if (!next) return newest;
      newest = next;
    }
    return this.#readHighest();
  }

  async #readHighest(): Promise<Manifest | undefined> {
    return this.#read(await this.#objects.highest(this.#current.generation));
  }

  async #read(generation: number): Promise<Manifest | undefined> {
    if (generation === 0) return EMPTY_MANIFEST;
    const bytes = await this.#objects.get(generation);
    return bytes && decodeManifest(bytes, generation, this.#objects.keyOf(generation));
  }

  #adopt(manifest: Manifest): Manifest {
    if (manifest.generation > this.#current.generation) this.#current = manifest;
    return this.#current;
  }
}
