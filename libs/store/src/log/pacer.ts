import { sleep, type Clock } from '../clock.js';

/** After a pause that gathered nothing, this many batches go without one. */
const UNPACED_BATCHES = 8;

/**
 * Spaces a log's small batches, so that a steady flow of single writes shares them: each batch costs about a dozen
 * store requests across a cluster. A write that follows a quiet time never waits.
 */
export class Pacer {
  #lastAt = -Infinity;
  #unpaced = 0;

  constructor(
    private readonly clock: Clock,
    private readonly intervalMs: number,
  ) {}

  /** Resolves when the next batch may be written. `waiting` counts the entries that it would hold. */
  async turn(waiting: () => number): Promise<void> {
    // The clock may have been set back.
    const pause = Math.min(this.#lastAt + this.intervalMs - this.clock.now(), this.intervalMs);
    if (this.#unpaced > 0 && waiting() === 1) {
      this.#unpaced--;
    } else if (pause > 0) {
      await sleep(this.clock, pause);
      // A lone client sends its next write only when this one is answered, so pausing for it gains nothing.
      this.#unpaced = waiting() === 1 && pause > this.intervalMs / 2 ? UNPACED_BATCHES : 0;
    }
    this.#lastAt = this.clock.now();
  }
}
