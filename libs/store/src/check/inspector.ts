import { stat } from 'node:fs/promises';
import { checkSegment } from '@skerry/engine/internal';
import type { IndexEntry } from '../catalog/index-entry.js';
import { messageOf, systemCode } from '../errors.js';
import { indexFolder, uploadTime } from '../layout.js';
import { blobsIn } from '../log/batch.js';
import { allSegments, EMPTY_MANIFEST, isApplied, type Manifest, type SegmentEntry } from '../manifests/manifest.js';
import { decodeManifest } from '../manifests/manifests.js';
import { corrupt } from '../objects/envelope.js';
import { NumberedObjects } from '../objects/numbered-objects.js';
import type { Store } from '../store.js';
import type { StoredIndex } from '../stored-index.js';

const READS_AT_ONCE = 8;

/** What one look at an index found. */
export interface Inspection {
  readonly entry: IndexEntry;
  readonly lastGeneration: number;
  readonly lastSequence: number;
  /** The kept generations that can be read, those of snapshots included, newest first. */
  readonly manifests: readonly Manifest[];
  /** The newest of those that the log still follows on from. */
  readonly head: Manifest | undefined;
  readonly soundBatches: ReadonlySet<number>;
  /** A sentence for each damaged object, by key. */
  readonly damage: ReadonlyMap<string, string>;
}

export const numbersFrom = (first: number, last: number): number[] =>
  Array.from({ length: Math.max(0, last - first + 1) }, (_, place) => first + place);

/** Reads everything that one index needs. A newer format, or a store that does not answer, is an error and no damage. */
export class Inspector {
  readonly index: StoredIndex;
  readonly generations: NumberedObjects;
  readonly batches: NumberedObjects;
  /** Objects never change, so a second look passes over these. */
  readonly #soundFiles = new Set<string>();
  #damage = new Map<string, string>();

  constructor(
    readonly store: Store,
    private readonly uid: string,
  ) {
    this.index = store.index({ uid });
    this.generations = new NumberedObjects(store.objects, indexFolder(uid, 'manifests'), store.clock);
    this.batches = new NumberedObjects(store.objects, indexFolder(uid, 'log'), store.clock);
  }

  keyOf(name: string): string {
    return indexFolder(this.uid, name.endsWith('.blob') ? 'blobs' : 'segments') + name;
  }

  async inspect(): Promise<Inspection> {
    this.#damage = new Map();
    const entry = await this.store.catalog.entry(this.uid);
    const { boundaries, snapshots } = entry;
    const lastGeneration = await this.generations.highest(boundaries.manifests);
    const kept = [...numbersFrom(boundaries.manifests, lastGeneration), ...snapshots.map((held) => held.generation)];
    const manifests: Manifest[] = [];
    await forEach([...new Set(kept)], (generation) =>
      this.#note(this.generations.keyOf(generation), async () => void manifests.push(await this.#manifest(generation))),
    );
    manifests.sort((a, b) => b.generation - a.generation);
    const head = manifests.find(({ generation }) => generation >= boundaries.manifests);

    // The log before the segments, which take long: it is what garbage collection takes away soonest.
    const lastSequence = await this.batches.highest(Math.max(head?.watermark ?? 0, ...(head?.applied ?? [])));
    const soundBatches = new Set<number>();
    await forEach(numbersFrom(Math.max(1, boundaries.log), lastSequence), (sequence) =>
      this.#note(this.batches.keyOf(sequence), async () => {
        if (await this.#checkBatch(sequence, entry, head)) soundBatches.add(sequence);
      }),
    );
    for (const segment of manifests.flatMap(allSegments)) await this.#checkFiles(segment);
    return { entry, lastGeneration, lastSequence, manifests, head, soundBatches, damage: this.#damage };
  }

  async #manifest(generation: number): Promise<Manifest> {
    if (generation === 0) return EMPTY_MANIFEST;
    const key = this.generations.keyOf(generation);
    const bytes = await this.generations.get(generation);
    if (!bytes) throw corrupt(key, 'it is missing');
    return decodeManifest(bytes, generation, key);
  }

  /** False if it is gone and nothing needs it. */
  async #checkBatch(sequence: number, { boundaries }: IndexEntry, head: Manifest | undefined): Promise<boolean> {
    const batch = await this.index.log.read(sequence);
    if (!batch && head && sequence > head.watermark) throw this.index.log.missing(sequence);
    if (!batch || !head || isApplied(head, sequence)) return batch !== undefined;
    for (const blob of blobsIn(batch.entries)) {
      // A batch that was logged too late for its blob was never acknowledged.
      if (uploadTime(blob) < boundaries.blobs && !(await this.store.objects.get(this.keyOf(blob), 1))) continue;
      await this.#note(this.keyOf(blob), async () => void (await this.index.blobs.getUnlessLost(blob)));
    }
    return true;
  }

  async #checkFiles(segment: SegmentEntry): Promise<void> {
    const { name, bitmap } = segment;
    const { files } = this.index;
    if (bitmap !== undefined) {
      await this.#once(bitmap, async () => {
        const { count, maxDoc } = (await files.deletions(segment))!;
        if (count === segment.deleted && maxDoc === segment.maxDoc) return;
        throw corrupt(this.keyOf(bitmap), `it gives ${count} of ${maxDoc} documents, which the manifest does not`);
      });
    }
    await this.#once(name, async () => {
      const key = this.keyOf(name);
      const deletions =
        bitmap !== undefined && !this.#soundFiles.has(bitmap) ? undefined : await files.deletions(segment);
      try {
        const path = await files.segmentPath(segment);
        const { size } = await stat(path);
        if (size !== segment.bytes) throw corrupt(key, `it has ${size} bytes, and not ${segment.bytes}`);
        const faults = checkSegment({ path }, deletions).join(' ').replaceAll(path, key);
        if (faults) this.#damage.set(key, faults.includes(key) ? faults : `The segment ${key} is damaged. ${faults}`);
      } finally {
        // So that the disk never needs room for more than one segment.
        await files.evict(() => false);
      }
    });
  }

  async #once(name: string, check: () => Promise<void>): Promise<void> {
    const key = this.keyOf(name);
    if (this.#soundFiles.has(name) || this.#damage.has(key)) return;
    await this.#note(key, check);
    if (!this.#damage.has(key)) this.#soundFiles.add(name);
  }

  async #note(key: string, check: () => Promise<void>): Promise<void> {
    try {
      await check();
    } catch (error) {
      const code = systemCode(error);
      if (code === 'ENOENT') this.#damage.set(key, corrupt(key, 'it is missing').message);
      else if (code === 'corrupt-object' || code === 'corrupt-index') this.#damage.set(key, messageOf(error));
      else throw error;
    }
  }
}

async function forEach(numbers: readonly number[], visit: (number: number) => Promise<void>): Promise<void> {
  for (let start = 0; start < numbers.length; start += READS_AT_ONCE) {
    await Promise.all(numbers.slice(start, start + READS_AT_ONCE).map(visit));
  }
}
