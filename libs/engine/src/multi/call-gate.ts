import { EngineError } from '../errors.js';

/** Lets calls through until it closes, and cleans up once after the last of them has ended. */
export class CallGate {
  #running = 0;
  #onDrained: (() => void) | undefined;
  #closed: Promise<void> | undefined;

  constructor(private readonly cleanUp?: () => Promise<unknown>) {}

  async run<T>(call: () => T | Promise<T>): Promise<T> {
    if (this.#closed) throw new EngineError('closed', 'The searcher is closed.');
    this.#running++;
    try {
      return await call();
    } finally {
      if (--this.#running === 0) this.#onDrained?.();
    }
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#drain());
  }

  async #drain(): Promise<void> {
    if (this.#running > 0) await new Promise<void>((resolve) => (this.#onDrained = resolve));
    await this.cleanUp?.();
  }
}
