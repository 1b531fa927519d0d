import { Worker } from 'node:worker_threads';
import { EngineError } from '../errors.js';
import { fromSentError, type Answer, type Call } from './messages.js';
import type { ArgumentsOf, ResultOf, Thread } from './thread.js';

interface WorkerThreadOptions {
  /** What the thread does, for messages: "search". */
  readonly name: string;
  /** A module that calls `answerCalls`. */
  readonly file: URL;
  readonly workerData: unknown;
  /** V8's default lets each thread's young generation grow to 48 MB. */
  readonly youngGenerationMb: number;
}

interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** A thread of its own, which keeps the process alive only while it has calls to answer. */
export class WorkerThread<T> implements Thread<T> {
  readonly #name: string;
  readonly #worker: Worker;
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 0;
  #busySince = 0;
  #stoppedBy: Error | undefined;

  constructor({ name, file, workerData, youngGenerationMb }: WorkerThreadOptions) {
    this.#name = name;
    this.#worker = new Worker(file, {
      workerData,
      resourceLimits: { maxYoungGenerationSizeMb: youngGenerationMb },
      // The program's own flags are not meant for us, and some, such as --input-type, stop a worker from loading.
      execArgv: [],
    });
    this.#worker.on('message', (answer: Answer) => this.#receive(answer));
    this.#worker.on('error', (cause) =>
      this.#stop(new Error(`The ${name} thread crashed: ${cause.message}`, { cause })),
    );
    this.#worker.on('exit', (code) => this.#stop(new Error(`The ${name} thread exited with code ${code}.`)));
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
    transfer: readonly ArrayBuffer[] = [],
  ): Promise<ResultOf<T[K]>> {
    return new Promise((resolve, reject) => {
      if (this.#stoppedBy) throw this.#stoppedBy;
      const id = this.#nextId++;
      this.#worker.postMessage({ id, method, args } satisfies Call, transfer);
      if (this.pending === 0) {
        this.#worker.ref();
        this.#busySince = performance.now();
      }
      this.#waiters.set(id, { resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.#stop(new EngineError('closed', `The ${this.#name} thread is closed.`));
    await this.#worker.terminate();
  }

  #receive(answer: Answer): void {
    const waiter = this.#waiters.get(answer.id);
    if (!waiter) return;
    this.#waiters.delete(answer.id);
    if (this.pending === 0) this.#worker.unref();
    else this.#busySince = performance.now();
    if ('error' in answer) waiter.reject(fromSentError(answer.error));
    else waiter.resolve(answer.value);
  }

  #stop(reason: Error): void {
    this.#stoppedBy ??= reason;
    for (const waiter of this.#waiters.values()) waiter.reject(this.#stoppedBy);
    this.#waiters.clear();
  }
}
