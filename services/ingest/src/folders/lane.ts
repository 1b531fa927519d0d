import { sleep, type Clock } from '@skerry/store';
import type { ChangeLog, LoggedBatch } from './change-log.js';
import { QUIET_MS } from './settling.js';

export interface LaneParts {
  readonly changes: ChangeLog;
  readonly clock: Clock;
  /** An indexer has set this file aside, so as not to hold up its batch. */
  readonly onSlow: (id: string) => void;
  /** The files are tried again after this has been told. */
  readonly onError: (error: unknown) => void;
  readonly stopping: AbortSignal;
}

export interface Pace {
  readonly batchesAhead: number;
  /** Each file is a batch, over which the indexer may take its time. */
  readonly alone?: boolean;
}

const FILES_PER_BATCH = 256;
const RETRY_MS = 1000;

/** Files that wait to be logged, fed to the log no faster than the indexers commit them. */
export class Lane {
  /** How many files have been dealt with, and committed if they had changed. */
  done = 0;
  readonly #waiting = new Set<string>();
  readonly #uncommitted = new Set<Promise<unknown>>();
  #inHand = 0;
  #committing = 0;
  #feeding: Promise<void> | undefined;

  constructor(
    private readonly parts: LaneParts,
    private readonly pace: Pace,
  ) {}

  /** Files not yet in the log. */
  get size(): number {
    return this.#waiting.size + this.#inHand;
  }

  /** Those files, and one while a batch is out, since it may hand back slow files after its commit. */
  get pending(): number {
    return this.size + Math.sign(this.#uncommitted.size);
  }

  /** Files not yet counted in `done`. */
  get unfinished(): number {
    return this.size + this.#committing;
  }

  isWaiting(id: string): boolean {
    return this.#waiting.has(id);
  }

  add(id: string): void {
    if (this.parts.stopping.aborted) return;
    this.#waiting.add(id);
    this.#feeding ??= this.#feed();
  }

  /** Resolves when the lane is empty and its batches are committed, or on a stop. */
  async drained(): Promise<void> {
    while (this.#feeding || this.#uncommitted.size > 0) await Promise.all([this.#feeding, ...this.#uncommitted]);
  }

  async #feed(): Promise<void> {
    const { clock, stopping, onError } = this.parts;
    // Lets the caller add the rest of what it has.
    await Promise.resolve();
    while (this.#waiting.size > 0 && !stopping.aborted) {
      if (this.#uncommitted.size >= this.pace.batchesAhead) {
        await Promise.race(this.#uncommitted);
        continue;
      }
      const ids = this.#take();
      let again = ids;
      let pause = RETRY_MS;
      try {
        const { batch, unsettled, leftOver } = await this.parts.changes.record(ids, this.pace.alone);
        again = [...leftOver, ...unsettled];
        pause = unsettled.length >= ids.length ? QUIET_MS / 2 : 0;
        this.#countWhenCommitted(batch, ids.length - again.length);
      } catch (error) {
        onError(error);
      }
      for (const id of again) this.#waiting.add(id);
      this.#inHand = 0;
      if (pause > 0) await sleep(clock, pause, stopping);
    }
    this.#feeding = undefined;
  }

  #take(): string[] {
    const ids: string[] = [];
    for (const id of this.#waiting) {
      this.#waiting.delete(id);
      if (ids.push(id) === FILES_PER_BATCH || this.pace.alone) break;
    }
    this.#inHand = ids.length;
    return ids;
  }

  #countWhenCommitted(batch: LoggedBatch | undefined, files: number): void {
    const { changes, onSlow, stopping } = this.parts;
    this.#committing += files;
    // The batch is durable, so a wait that fails has cost only the pacing: the next scan finds its slow files.
    const committed: Promise<unknown> = Promise.resolve(batch ? changes.slowFilesOf(batch, stopping) : [])
      .catch(() => [])
      .then((slow) => {
        slow.forEach(onSlow);
        this.done += files;
        this.#committing -= files;
        this.#uncommitted.delete(committed);
      });
    this.#uncommitted.add(committed);
  }
}
