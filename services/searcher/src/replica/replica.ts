import { EventEmitter } from 'node:events';
import { ApiError, indexNotFound } from '@skerry/api';
import { allSegments, isDiskFull, isStoreError, type Manifest, type StoredIndex } from '@skerry/store';
import type { TimedCaller } from '../timed-caller.js';
import { OlderSnapshots } from './older-snapshots.js';
import { Snapshot, type SnapshotSource } from './snapshot.js';

export interface PointInTime {
  /** Default: the newest. */
  readonly generation?: number;
  /** A write that has to be visible. */
  readonly minSequence?: number;
}

interface ReplicaParts extends SnapshotSource {
  /** How long the store keeps a replaced generation. */
  readonly keepGenerationsMs: number;
  readonly onSwap: (manifest: Manifest, previous: Manifest | undefined) => void;
}

/** An open generation keeps its merged-away segments open too, so it does not stay for as long as the store has it. */
const LINGER_MS = 10_000;

/** This process's copy of one index. It swaps in each new generation, while running queries finish on the old. */
export class Replica {
  readonly index: StoredIndex;
  /** When the store last answered. */
  syncedAt = Date.now();
  /** Since when it has known of a generation that it does not serve. */
  private behindSince?: number;
  private current?: Snapshot;
  private readonly older = new OlderSnapshots();
  private newestKnown = 0;
  private isClosed = false;
  private running: Promise<void> = Promise.resolve();
  private queued?: Promise<void>;
  /** Whether the queued refresh has to ask the store what is newest. */
  private mustAsk = false;
  private readonly events = new EventEmitter().setMaxListeners(0);

  constructor(
    readonly name: string,
    private readonly parts: ReplicaParts,
  ) {
    this.index = parts.index;
  }

  /** The generation that searches see, or undefined before the first is open. */
  get manifest(): Manifest | undefined {
    return this.current?.manifest;
  }

  /** How long it has known of a generation that it does not serve. */
  get lagMs(): number {
    return this.behindSince === undefined ? 0 : Math.max(0, Date.now() - this.behindSince);
  }

  /** Resolves once everything that was committed before this call is searchable. Calls close in time share the work. */
  refresh(): Promise<void> {
    this.mustAsk = true;
    return this.enqueue();
  }

  /** Cheaper than `refresh`, for a generation that is known to exist. */
  advanceTo(generation: number): Promise<void> {
    this.learnOf(generation);
    return this.enqueue();
  }

  /** For a number from outside, which counts as known only once the store has shown it. */
  async catchUpTo(generation: number): Promise<void> {
    await this.advanceTo((await this.index.manifests.atLeast(generation)).generation);
  }

  async read<T>(point: PointInTime, caller: TimedCaller, use: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    const snapshot = await this.acquire(point, caller);
    try {
      return await use(snapshot);
    } finally {
      await snapshot.release();
    }
  }

  /** Lets go of old generations and their files. Call it only while the store answers, and they can be had again. */
  async clean(): Promise<void> {
    await this.older.dropKeptBefore(Date.now() - Math.min(LINGER_MS, this.parts.keepGenerationsMs));
    await this.parts.cache.clean();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.running.catch(() => {});
    await this.swap(undefined);
    await this.older.dropKeptBefore(Infinity);
  }

  private enqueue(): Promise<void> {
    const run = () => {
      this.queued = undefined;
      return (this.running = this.openNewest());
    };
    return (this.queued ??= this.running.then(run, run));
  }

  private learnOf(generation: number): void {
    this.newestKnown = Math.max(this.newestKnown, generation);
    if (this.newestKnown > (this.manifest?.generation ?? 0)) this.behindSince ??= Date.now();
  }

  private async openNewest(): Promise<void> {
    if (this.isClosed) return;
    const { index, mustAsk, newestKnown, current } = this;
    const started = Date.now();
    this.mustAsk = false;
    const manifest = await (mustAsk ? index.manifests.latest() : index.manifests.atLeast(newestKnown));
    const isNew = manifest.generation !== current?.manifest.generation;
    if (mustAsk || isNew) this.syncedAt = Date.now();
    // The store has the last word on a notice that was wrong.
    if (this.newestKnown === newestKnown) this.newestKnown = manifest.generation;
    this.learnOf(manifest.generation);

    try {
      if (isNew || current?.schema !== index.entry.schema) await this.swap(await this.openMakingRoom(manifest));
    } catch (error) {
      if (!isStoreError(error, 'generation-gone')) throw error;
      // Fetching it took so long that it has been replaced and collected.
      this.mustAsk = true;
      return this.openNewest();
    }
    this.behindSince = this.newestKnown > manifest.generation ? started : undefined;
  }

  /** Files are otherwise cleaned only after a success, which on a full disk would never come. */
  private async openMakingRoom(manifest: Manifest): Promise<Snapshot> {
    try {
      return await Snapshot.open(manifest, this.parts, this.current);
    } catch (error) {
      if (!isDiskFull(error)) throw error;
    }
    const unpin = this.parts.cache.pin(allSegments(manifest));
    try {
      await this.older.dropKeptBefore(Infinity);
      await this.parts.cache.clean(0);
      return await Snapshot.open(manifest, this.parts, this.current);
    } finally {
      unpin();
    }
  }

  private async swap(snapshot: Snapshot | undefined): Promise<void> {
    const old = this.current;
    this.current = snapshot;
    this.events.emit('swap');
    if (snapshot) this.parts.onSwap(snapshot.manifest, old?.manifest);
    if (old) await (old.schema === snapshot?.schema ? this.older.keep(old) : old.release());
  }

  private async acquire({ generation, minSequence = 0 }: PointInTime, caller: TimedCaller): Promise<Snapshot> {
    if (!this.manifest || this.manifest.watermark < minSequence) await this.reach(minSequence, caller);
    if (generation !== undefined && generation > (this.manifest?.generation ?? 0)) await this.catchUpTo(generation);
    if (!this.current) throw indexNotFound(this.name);
    if (generation === undefined || generation === this.current.manifest.generation) return this.current.hold();

    const kept = generation >= this.index.entry.boundaries.manifests ? this.older.hold(generation) : undefined;
    if (kept) return kept;
    // The threads share open segments between snapshots, so an older generation costs little to open.
    const snapshot = await Snapshot.open(await this.index.manifests.at(generation), this.parts, this.current);
    if (!this.isClosed) await this.older.keep(snapshot.hold());
    return snapshot;
  }

  /** Resolves once some generation that has the write is open, or the replica has closed. */
  private reach(sequence: number, { deadline, signal }: TimedCaller): Promise<void> {
    let stop = () => {};
    return new Promise<void>((resolve, reject) => {
      signal?.throwIfAborted();
      const check = () => {
        if (this.isClosed || (this.manifest && this.manifest.watermark >= sequence)) resolve();
      };
      const leave = () => reject(signal?.reason as Error);
      const timer = setTimeout(() => reject(this.lateFor(sequence)), deadline - Date.now());
      this.events.on('swap', check);
      signal?.addEventListener('abort', leave);
      stop = () => {
        clearTimeout(timer);
        this.events.off('swap', check);
        signal?.removeEventListener('abort', leave);
      };
      this.refresh().then(check, reject);
    }).finally(() => stop());
  }

  private lateFor(sequence: number): ApiError {
    if (!this.manifest) return new ApiError('unavailable', 'This replica is still fetching the index.');
    const detail = `Sequence ${sequence} did not become searchable in time (--search-timeout-ms).`;
    return new ApiError('timeout', `${detail} The index is at ${this.manifest.watermark}.`);
  }
}
