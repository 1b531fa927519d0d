import { Worker } from 'node:worker_threads';
import { EngineError } from '../errors.js';
import { pastDeadline } from '../search/deadline.js';
import { fromSentError, type Answer, type Call } from './messages.js';
import { StopFlags } from './stop-flags.js';
import type { ArgumentsOf, ResultOf, Thread } from './thread.js';

interface WorkerThreadOptions<T> {
  /** What the thread does, for messages: "search". */
  readonly name: string;
  /** A module that calls `answerCalls`. */
  readonly file: URL;
  readonly workerData?: object;
  /** V8's default lets each thread's young generation grow to 48 MB. */
  readonly youngGenerationMb: number;
  /** The thread that should take the reads which wait behind a slow call here, or which this one's death left. */
  readonly relief?: () => WorkerThread<T>;
}

/** For how long a read is wanted. */
export interface Patience {
  /** In epoch milliseconds. */
  readonly deadline?: number;
  readonly signal?: AbortSignal;
}

interface Waiter {
  readonly method: string;
  readonly args: readonly unknown[];
  /** Only a read has it. */
  readonly patience: Patience | undefined;
  /** Set once it has met a fatal error, which an earlier call may have caused. */
  isSuspect?: boolean;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** One timer looks over all of a thread's reads, so that a quick one costs neither a timer nor a listener. */
const WATCH_MS = 50;
/** Reads stop waiting behind a call that has run for this long, if another thread is not so held up. */
const SLOW_MS = 100;
/** A call that was told to stop has so many watches to do so. Then its thread is ended. */
const WATCHES_OF_GRACE = 20;
const MAX_ID = 2 ** 31 - 1;

/** A thread of its own, which keeps the process alive only while it has calls to answer. */
export class WorkerThread<T> implements Thread<T> {
  readonly #name: string;
  readonly #worker: Worker;
  readonly #relief: WorkerThreadOptions<T>['relief'];
  readonly #flags = new StopFlags();
  /** The running call comes first. A read that was given up or moved has no waiter, but stays until it is answered. */
  readonly #waiters = new Map<number, Waiter | undefined>();
  #nextId = 0;
  #busySince = 0;
  #stoppedBy: Error | undefined;
  #watching: NodeJS.Timeout | undefined;
  #watchesUnheeded = 0;
  /** A thread that cannot start must not pass its reads to another that cannot, for ever. */
  #hasAnswered = false;

  constructor({ name, file, workerData, youngGenerationMb, relief }: WorkerThreadOptions<T>) {
    this.#name = name;
    this.#relief = relief;
    this.#worker = new Worker(file, {
      workerData: { ...workerData, stopFlags: this.#flags.ids },
      resourceLimits: { maxYoungGenerationSizeMb: youngGenerationMb },
      // The program's own flags are not meant for us, and some, such as --input-type, stop a worker from loading.
      execArgv: [],
    });
    this.#worker.on('message', (answer: Answer) => this.#receive(answer));
    this.#worker.on('error', (cause) =>
      this.#die(new Error(`The ${name} thread crashed: ${cause.message}`, { cause })),
    );
    this.#worker.on('exit', (code) => this.#die(new Error(`The ${name} thread exited with code ${code}.`)));
    this.#worker.unref();
  }

  get pending(): number {
    return this.#waiters.size;
  }

  get busyMs(): number {
    return this.pending === 0 ? 0 : performance.now() - this.#busySince;
  }

  get isStopped(): boolean {
    return this.#stoppedBy !== undefined;
  }

  call<K extends keyof T & string>(
    method: K,
    args: ArgumentsOf<T[K]>,
    transfer?: readonly ArrayBuffer[],
  ): Promise<ResultOf<T[K]>> {
    return new Promise((resolve, reject) =>
      this.#send({ method, args, patience: undefined, resolve, reject }, transfer),
    );
  }

  /** A call that changes nothing, so that it may be stopped half way, or be moved to the relief. */
  read<K extends keyof T & string>(method: K, args: ArgumentsOf<T[K]>, patience: Patience): Promise<ResultOf<T[K]>> {
    return new Promise((resolve, reject) => {
      patience.signal?.throwIfAborted();
      this.#send({ method, args, patience, resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.#stop(new EngineError('closed', `The ${this.#name} thread is closed.`));
    await this.#worker.terminate();
  }

  #send(waiter: Waiter, transfer?: readonly ArrayBuffer[]): void {
    if (this.#stoppedBy) throw this.#stoppedBy;
    const id = this.#nextId;
    this.#nextId = (id + 1) & MAX_ID;
    this.#worker.postMessage({ id, method: waiter.method, args: waiter.args } satisfies Call, transfer);
    if (this.pending === 0) {
      this.#worker.ref();
      this.#busySince = performance.now();
    }
    this.#waiters.set(id, waiter);
    if (waiter.patience) this.#watching ??= setInterval(() => this.#watch(), WATCH_MS).unref();
  }

  #receive(answer: Answer): void {
    const waiter = this.#waiters.get(answer.id);
    if (!this.#waiters.delete(answer.id)) return;
    this.#watchesUnheeded = 0;
    this.#hasAnswered = true;
    if (this.pending === 0) this.#worker.unref();
    else this.#busySince = performance.now();
    if (!('error' in answer)) return waiter?.resolve(answer.value);
    if (answer.isFatal) this.#end('its memory may be damaged');
    const relief = answer.isFatal && waiter?.patience && !waiter.isSuspect && this.#relief?.();
    if (relief) relief.#send({ ...waiter, isSuspect: true });
    else waiter?.reject(fromSentError(answer.error));
  }

  #end(reason: string): void {
    this.#die(new Error(`The ${this.#name} thread was ended, as ${reason}.`), true);
    void this.#worker.terminate();
  }

  #watch(): void {
    if (this.pending === 0) {
      clearInterval(this.#watching);
      this.#watching = undefined;
      return;
    }
    const now = Date.now();
    for (const [id, waiter] of this.#waiters) {
      if (!waiter) {
        this.#flags.raise(id);
      } else if (waiter.patience?.signal?.aborted || now > (waiter.patience?.deadline ?? Infinity)) {
        this.#giveUp(id);
        waiter.reject(waiter.patience?.signal?.reason ?? pastDeadline());
      }
    }
    const [running] = this.#waiters.values();
    // Watches are counted, and not time, as a stalled event loop may not have seen the answer yet.
    if (!running && ++this.#watchesUnheeded > WATCHES_OF_GRACE) {
      this.#end('a call did not stop');
    } else if (this.busyMs > SLOW_MS) {
      this.#moveReads(1);
    }
  }

  #giveUp(id: number): void {
    this.#flags.raise(id);
    this.#waiters.set(id, undefined);
  }

  #moveReads(from: number): void {
    for (const [id, waiter] of [...this.#waiters].slice(from)) {
      if (!waiter?.patience) continue;
      const relief = this.#relief?.();
      if (!relief || (!this.isStopped && relief.busyMs > SLOW_MS)) return;
      this.#giveUp(id);
      relief.#send(waiter);
    }
  }

  /** The running call is to blame for a crash, so only the reads behind it go on. */
  #die(reason: Error, wasEnded = false): void {
    if (this.isStopped) return;
    this.#stoppedBy = reason;
    if (wasEnded || this.#hasAnswered) this.#moveReads(wasEnded ? 0 : 1);
    this.#stop(reason);
  }

  #stop(reason: Error): void {
    this.#stoppedBy ??= reason;
    for (const waiter of this.#waiters.values()) waiter?.reject(this.#stoppedBy);
    this.#waiters.clear();
    clearInterval(this.#watching);
  }
}
