import type { Snapshot } from './snapshot.js';

const MAX_KEPT = 16;

/**
 * Generations before the newest, kept open for a little while. Cursors come back to them, and so does a peer that is
 * a commit behind, and neither should cost a trip to the store each time.
 */
export class OlderSnapshots {
  /** By generation, least recently used first. */
  private readonly kept = new Map<number, { readonly snapshot: Snapshot; readonly since: number }>();

  /** Held for the caller. */
  hold(generation: number): Snapshot | undefined {
    const entry = this.kept.get(generation);
    if (!entry) return undefined;
    this.kept.delete(generation);
    this.kept.set(generation, entry);
    return entry.snapshot.hold();
  }

  /** Takes over one hold on the snapshot. */
  async keep(snapshot: Snapshot): Promise<void> {
    const { generation } = snapshot.manifest;
    if (this.kept.has(generation)) return snapshot.release();
    this.kept.set(generation, { snapshot, since: Date.now() });
    await this.drop([...this.kept.keys()].slice(0, -MAX_KEPT));
  }

  dropKeptBefore(time: number): Promise<void> {
    return this.drop([...this.kept].filter(([, { since }]) => since < time).map(([generation]) => generation));
  }

  private async drop(generations: readonly number[]): Promise<void> {
    const snapshots = generations.map((generation) => this.kept.get(generation)!.snapshot);
    for (const generation of generations) this.kept.delete(generation);
    await Promise.all(snapshots.map((snapshot) => snapshot.release()));
  }
}
