import { EventEmitter, once } from 'node:events';
import { ApiError, indexNotFound } from '@skerry/api';
import type { SearchPool } from '@skerry/engine';
import type { StoredIndex } from '@skerry/store';
import { Snapshot } from './snapshot.js';

export interface PointInTime {
  /** Default: the newest. */
  readonly generation?: number;
  /** A write that has to be visible, and the time, in epoch milliseconds, until which to wait for it. */
  readonly waitFor?: { readonly sequence: number; readonly deadline: number };
}

/** This process's copy of one index. It swaps in each new generation, while running queries finish on the old. */
export class Replica {
  private current?: Snapshot;
  private isClosed = false;
  private running: Promise<void> = Promise.resolve();
  private queued?: Promise<void>;
  private readonly events = new EventEmitter().setMaxListeners(0);

  constructor(
    readonly name: string,
    readonly index: StoredIndex,
    private readonly pool: SearchPool,
  ) {}

  /** The generation that searches see, or undefined before the first is open. */
  get manifest() {
    return this.current?.manifest;
  }

  /** Resolves once everything that was committed before this call is searchable. Calls close in time share the work. */
  refresh(): Promise<void> {
    const run = () => {
      this.queued = undefined;
      return (this.running = this.openLatest());
    };
    return (this.queued ??= this.running.then(run, run));
  }

  async read<T>(point: PointInTime, use: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    const snapshot = await this.acquire(point);
    try {
      return await use(snapshot);
    } finally {
      await snapshot.release();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.running.catch(() => {});
    await this.swap(undefined);
  }

  private async openLatest(): Promise<void> {
    if (this.isClosed) return;
    const manifest = await this.index.manifests.latest();
    if (this.current && manifest.generation <= this.current.manifest.generation) return;
    await this.swap(await Snapshot.open(this.index, manifest, this.pool, this.current));
  }

  private async swap(snapshot: Snapshot | undefined): Promise<void> {
    const old = this.current;
    this.current = snapshot;
    this.events.emit('swap');
    await old?.release();
  }

  private async acquire({ generation, waitFor }: PointInTime): Promise<Snapshot> {
    const { manifest } = this;
    const isBehind =
      !manifest || manifest.generation < (generation ?? 0) || manifest.watermark < (waitFor?.sequence ?? 0);
    if (isBehind) await this.refresh();
    if (waitFor) await this.reach(waitFor.sequence, waitFor.deadline);

    if (!this.current) throw indexNotFound(this.name);
    if (generation === undefined || generation === this.current.manifest.generation) return this.current.hold();
    // The threads share open segments between snapshots, so an older generation costs little to open for one query.
    return Snapshot.open(this.index, await this.index.manifests.at(generation), this.pool, this.current);
  }

  private async reach(sequence: number, deadline: number): Promise<void> {
    while (this.current && this.current.manifest.watermark < sequence) {
      const reached = this.current.manifest.watermark;
      const signal = AbortSignal.timeout(Math.max(0, deadline - Date.now()));
      await once(this.events, 'swap', { signal }).catch(() => {
        const detail = `Sequence ${sequence} did not become searchable in time (--search-timeout-ms).`;
        throw new ApiError('timeout', `${detail} The index is at ${reached}.`);
      });
    }
  }
}
