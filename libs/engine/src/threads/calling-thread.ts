import { setImmediate } from 'node:timers/promises';
import { EngineError } from '../errors.js';
import type { ArgumentsOf, ResultOf, Thread } from './thread.js';

/** Stands in for a worker: runs each call on the caller's own thread, in a later turn of the event loop. */
export class CallingThread<T extends { close(): void }> implements Thread<T> {
  pending = 0;
  readonly busyMs = 0;
  isStopped = false;

  constructor(private readonly target: T) {}

  async call<K extends keyof T & string>(method: K, args: ArgumentsOf<T[K]>): Promise<ResultOf<T[K]>> {
    this.pending++;
    await setImmediate();
    this.pending--;
    if (this.isStopped) throw new EngineError('closed', 'The thread is closed.');
    return (this.target[method] as (...args: unknown[]) => ResultOf<T[K]>)(...args);
  }

  close(): Promise<void> {
    this.isStopped = true;
    this.target.close();
    return Promise.resolve();
  }
}
