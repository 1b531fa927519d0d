import type { Stats } from 'node:fs';

/** Longer than a tick of the kernel's clock, within which a second write could leave the stamp as it was. */
export const QUIET_MS = 60;
/** FAT and some network file systems keep times to a second or two. */
const COARSE_QUIET_MS = 2100;
const BYTES_PER_MS_OF_PATIENCE = 1000;
const LONGEST_PATIENCE_MS = 60_000;

/** Holds back files that are still being written, but not for ever: a log that never rests is read now and then. */
export class Settling {
  readonly #heldSince = new Map<string, number>();

  shouldWait(id: string, stats: Stats, metadata: Stats | undefined, now: number): boolean {
    const changed = Math.max(stats.ctimeMs, metadata?.ctimeMs ?? 0);
    const quietMs = changed % 1000 === 0 ? COARSE_QUIET_MS : QUIET_MS;
    // A large file costs more to read in vain.
    const patience = quietMs + Math.min(500 + stats.size / BYTES_PER_MS_OF_PATIENCE, LONGEST_PATIENCE_MS);
    const since = this.#heldSince.get(id) ?? now;
    // A file server's clock may be ahead.
    const wait = Math.abs(now - changed) < quietMs && now - since < patience;
    if (wait) this.#heldSince.set(id, since);
    else this.forget(id);
    return wait;
  }

  forget(id: string): void {
    this.#heldSince.delete(id);
  }
}
