import { availableParallelism } from 'node:os';
import { EngineError } from '../errors.js';
import type { Thread } from './thread.js';

export const DEFAULT_THREADS = Math.min(availableParallelism(), 4);
const SLOW_CALL_MS = 10;

/** Up to `size` threads of one kind. Each costs memory, so one starts only when the others are busy. */
export class ThreadGroup<T, Member extends Thread<T> = Thread<T>> {
  #threads: Member[] = [];
  #isClosed = false;

  constructor(
    readonly size: number,
    private readonly start: () => Member,
  ) {}

  get started(): readonly Member[] {
    return this.#threads;
  }

  /** How many threads could begin a call now, counting those not yet started. */
  get freeCount(): number {
    return this.#threads.reduce((free, thread) => free - Math.min(thread.pending, 1), this.size);
  }

  /** The thread that is likely to answer first. */
  pick(): Member {
    // Counting each millisecond of the present call as a queued one steers quick calls away from a slow one.
    const wait = (thread: Thread<T>): number => thread.pending + thread.busyMs;
    return this.free(1)[0] ?? this.#threads.reduce((best, thread) => (wait(thread) < wait(best) ? thread : best));
  }

  /** As `pick`, but only from the oldest `count` threads, unless all of those are held up by slow calls. */
  pickAmong(count: number): Member {
    const quick = this.#threads.slice(0, count).filter((thread) => thread.busyMs < SLOW_CALL_MS);
    if (this.#isClosed || this.#threads.length < count || quick.length === 0) return this.pick();
    return quick.reduce((best, thread) => (thread.pending < best.pending ? thread : best));
  }

  /** Up to `count` threads that have no call. The oldest come first, since their caches are the warmest. */
  free(count: number): Member[] {
    if (this.#isClosed) throw new EngineError('closed', 'The threads are closed.');
    const free = this.#threads.filter((thread) => thread.pending === 0).slice(0, count);
    while (free.length < count && this.#threads.length < this.size) {
      const thread = this.start();
      this.#threads.push(thread);
      free.push(thread);
    }
    return free;
  }

  /** Makes room for new threads in place of crashed ones. Only for threads that hold nothing that could be lost. */
  dropStopped(): void {
    this.#threads = this.#threads.filter((thread) => !thread.isStopped);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#threads.map((thread) => thread.close()));
  }
}
