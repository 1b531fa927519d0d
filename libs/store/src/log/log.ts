import type { Catalog } from '../catalog/catalog.js';
import type { Clock } from '../clock.js';
import { StoreError } from '../errors.js';
import { indexFolder, uploadTime } from '../layout.js';
import { isApplied, type Manifest } from '../manifests/manifest.js';
import { corrupt, readLabel, unlessCorrupt, type Label } from '../objects/envelope.js';
import { NumberedObjects } from '../objects/numbered-objects.js';
import type { ObjectStore } from '../objects/object-store.js';
import {
  blobsIn,
  decodeBatch,
  encodeBatch,
  MAX_BATCH_OPERATIONS,
  operationsIn,
  SMALL_WEIGHT,
  weightOf,
  type Batch,
  type BatchSummary,
  type LogEntry,
} from './batch.js';
import { Pacer } from './pacer.js';

/** Entries share a batch up to this weight. One that is heavier is a batch by itself. */
const GROUP_WEIGHT = 8 * 1024 * 1024;
const NO_LABEL: Label = { token: '', items: 0, weight: 0 };

interface Waiting {
  entry: LogEntry;
  weight: number;
  since: number;
  resolve: (batch: BatchSummary) => void;
  reject: (error: unknown) => void;
}

/** An index's batches. Sequences have no gaps, because a writer tries one only when it knows the one before is used. */
export class Log {
  readonly #objects: NumberedObjects;
  readonly #pacer: Pacer;
  readonly #waiting: Waiting[] = [];
  #writing = false;
  /** The highest sequence known to be used. Undefined until the first append. */
  #head: number | undefined;
  /** Whether another process wrote between this one's last two batches, and so has probably written again. */
  #isShared = false;
  readonly #unappliedSummaries = new Map<number, BatchSummary>();

  constructor(
    objects: ObjectStore,
    private readonly catalog: Catalog,
    private readonly uid: string,
    private readonly clock: Clock,
    batchMs: number,
  ) {
    this.#pacer = new Pacer(clock, batchMs);
    this.#objects = new NumberedObjects(objects, indexFolder(uid, 'log'), clock);
  }

  /**
   * Resolves when the entry is durable. Entries that arrive during a put share the next one, in the order of the calls,
   * and get the same summary object. After a rejection the entry may or may not be in the log.
   */
  append(entry: LogEntry): Promise<BatchSummary> {
    return new Promise((resolve, reject) => {
      if (operationsIn(entry) > MAX_BATCH_OPERATIONS) {
        throw new RangeError(`A log entry holds at most ${MAX_BATCH_OPERATIONS} operations.`);
      }
      this.#waiting.push({ entry, weight: weightOf(entry), since: this.clock.now(), resolve, reject });
      if (this.#writing) return;
      this.#writing = true;
      queueMicrotask(() => void this.#writeWaiting());
    });
  }

  /** Undefined if the batch has been collected or is yet to come. */
  async read(sequence: number): Promise<Batch | undefined> {
    const bytes = await this.#objects.get(sequence);
    return bytes && decodeBatch(bytes, sequence, this.#objects.keyOf(sequence));
  }

  /**
   * The logged batches that a recent manifest lacks. One request, and one more for each that is new to this process.
   * One that is damaged, or missing from among others, is listed as empty: it hides no later one, and its job names it.
   */
  async unapplied(manifest: Manifest): Promise<BatchSummary[]> {
    const known = this.#unappliedSummaries;
    for (const sequence of known.keys()) if (isApplied(manifest, sequence)) known.delete(sequence);
    const summaries: BatchSummary[] = [];
    for (let sequence = manifest.watermark + 1; ; sequence++) {
      if (isApplied(manifest, sequence)) continue;
      let summary = known.get(sequence);
      if (!summary) {
        const label = await this.#objects.label(sequence).catch((error: unknown) => unlessCorrupt(error) ?? NO_LABEL);
        if (label) known.set(sequence, summarize(sequence, label));
        else if (sequence > (manifest.applied.at(-1) ?? 0)) return summaries;
        summary = summarize(sequence, label ?? NO_LABEL);
      }
      summaries.push(summary);
    }
  }

  /** For a batch that is known to be needed. */
  missing(sequence: number): StoreError {
    return corrupt(this.#objects.keyOf(sequence), 'it is missing');
  }

  /** The highest sequence in the store, or `known` if none is higher. */
  highest(known: number): Promise<number> {
    return this.#objects.highest(known);
  }

  deleteBelow(boundary: number): Promise<void> {
    return this.#objects.deleteBelow(boundary);
  }

  async #writeWaiting(): Promise<void> {
    while (this.#waiting.length > 0) {
      if (this.#waiting.every(({ weight }) => weight <= SMALL_WEIGHT))
        await this.#pacer.turn(() => this.#waiting.length);
      const group = this.#takeGroup();
      try {
        const { summary, blobBoundary } = await this.#write(
          group.map(({ entry }) => entry),
          group[0]!.since,
        );
        for (const { entry, resolve, reject } of group) {
          if (!blobsIn([entry]).some((blob) => uploadTime(blob) < blobBoundary)) resolve(summary);
          else reject(new StoreError('upload-expired', 'A file was logged too long after its upload. Send it again.'));
        }
      } catch (error) {
        for (const { reject } of group) reject(error);
      }
    }
    this.#writing = false;
  }

  /** Small entries never share with large ones, whose indexing they would have to wait for. */
  #takeGroup(): Waiting[] {
    const small = this.#waiting[0]!.weight <= SMALL_WEIGHT;
    let total = 0;
    const standsAlone = (place: number): boolean => this.#waiting[place]!.entry.kind === 'matches';
    const end = this.#waiting.findIndex(({ weight }, place) => {
      total += weight;
      if (place === 0) return false;
      return total > GROUP_WEIGHT || weight <= SMALL_WEIGHT !== small || standsAlone(0) || standsAlone(place);
    });
    return this.#waiting.splice(0, end < 0 ? this.#waiting.length : end);
  }

  async #write(
    entries: readonly LogEntry[],
    writtenAt: number,
  ): Promise<{ summary: BatchSummary; blobBoundary: number }> {
    const sealed = encodeBatch({ entries, revision: this.catalog.revision, writtenAt }, this.clock.token());
    const previous = this.#head;
    // Asking first costs one request, and a lost put three.
    if (this.#head === undefined || this.#isShared) this.#head = await this.#objects.highest(this.#head ?? 0);
    for (;;) {
      const sequence: number = Math.max(this.#head + 1, this.catalog.cachedByUid(this.uid)?.boundaries.log ?? 0);
      if (await this.#objects.claim(sequence, sealed)) {
        const { boundaries } = await this.catalog.entry(this.uid);
        // Below the boundary no indexer will look. If one already has, writing the same operations again is harmless.
        if (sequence >= boundaries.log) {
          this.#head = sequence;
          this.#isShared = previous !== undefined && sequence > previous + 1;
          const label = readLabel(sealed[0]!, this.#objects.keyOf(sequence));
          return { summary: summarize(sequence, label), blobBoundary: boundaries.blobs };
        }
      }
      this.#head = await this.#objects.highest(sequence);
    }
  }
}

function summarize(sequence: number, { items, weight }: Label): BatchSummary {
  return { sequence, operations: items, small: weight <= SMALL_WEIGHT };
}
