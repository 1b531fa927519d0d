import type { ResourceLimits } from 'node:worker_threads';
import { BACKGROUND_NICENESS } from '@skerry/service';
import { Piscina } from 'piscina';
import type { BuildTask, BuiltSegment } from '../batches/build-segments.js';
import type { MatchTask } from '../batches/find-matches.js';
import type { ResolveTask } from '../commit/resolve-versions.js';
import type { MergedSegment, MergeTask } from '../merge/merge-files.js';
import { movableBuffers } from './movable-buffers.js';
import { BuildCrash, type SegmentWork } from './segment-work.js';

const WORKER = new URL('../../dist/threads/worker.js', import.meta.url).href;
const QUICK_BUILD_BYTES = 512 * 1024;
/** A WebAssembly memory never shrinks, so a thread that has done large work gives it back by exiting. */
const IDLE_MS = 2000;
/** A document's garbage dies with it, so V8's default, several times this, buys nothing. */
const YOUNG_HEAP_MB = 12;

/** One lasting thread for commits and small work, so that a single write waits for no import and no thread's start. */
export class SegmentThreads implements SegmentWork {
  readonly #quick: Piscina;
  readonly #merges: Piscina;
  readonly #builds: Piscina;
  #closed = false;

  constructor(buildThreads: number, limits: ResourceLimits = {}) {
    this.#quick = pool(1, 1, limits, 0);
    this.#merges = pool(0, 1, limits, BACKGROUND_NICENESS);
    this.#builds = pool(0, buildThreads, limits, BACKGROUND_NICENESS);
  }

  async build(task: BuildTask): Promise<BuiltSegment[]> {
    const sizes = task.parts.flatMap((part) =>
      'lines' in part ? part.lines.length : part.files.map(({ text = '' }) => text.length),
    );
    const isQuick = sizes.reduce((sum, size) => sum + size, 0) <= QUICK_BUILD_BYTES;
    try {
      return await this.#run(isQuick ? this.#quick : this.#builds, 'build', task, movableBuffers(task));
    } catch (error) {
      // Neither a stop nor a full disk is a document's fault.
      if (this.#closed || !(error instanceof Error) || 'syscall' in error) throw error;
      throw new BuildCrash(error.message, { cause: error });
    }
  }

  resolve(task: ResolveTask): Promise<(Uint8Array | undefined)[]> {
    return this.#run(this.#quick, 'resolve', task);
  }

  match(task: MatchTask): Promise<string[]> {
    return this.#run(this.#builds, 'match', task);
  }

  merge(task: MergeTask): Promise<MergedSegment> {
    return this.#run(task.small ? this.#quick : this.#merges, 'merge', task);
  }

  /** Work in progress is abandoned, and its callers get an error. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([this.#quick, this.#merges, this.#builds].map((threads) => threads.destroy()));
  }

  async #run<T>(threads: Piscina, name: keyof SegmentWork, task: object, transferList?: ArrayBuffer[]): Promise<T> {
    // A destroyed pool would start a new thread.
    if (this.#closed) throw new Error('The indexer has stopped.');
    return (await threads.run(task, { name, transferList })) as T;
  }
}

function pool(minThreads: number, maxThreads: number, limits: ResourceLimits, niceIncrement: number): Piscina {
  const threads = new Piscina({
    filename: WORKER,
    minThreads,
    maxThreads,
    idleTimeout: IDLE_MS,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB, ...limits },
    recordTiming: false,
    niceIncrement,
  });
  // A thread that dies with no task is replaced, and one that cannot start fails the next task with the same error.
  return threads.on('error', () => undefined);
}
