import { Hold, type Load, slowClient } from '@skerry/service/bare';
import type { Lease } from './lease.js';

/** What a command on the binary port takes of the server's room. It keeps to the rules of a bulk write over HTTP. */
export class Place implements Lease, Disposable {
  readonly #hold: Hold;
  #waitedMs = 0;
  #isSlowStream = false;

  /** Fails with `overloaded`. */
  constructor(
    private readonly load: Load,
    private readonly clientTimeoutMs: number,
  ) {
    load.requests.take();
    this.#hold = new Hold(load);
  }

  resize(bytes: number): void {
    this.#hold.set(bytes);
  }

  /** Counts a wait for the client. Past the timeout in all, it fails unless there is room for one more slow stream. */
  waited(ms: number): void {
    this.#waitedMs += ms;
    if (this.#waitedMs <= this.clientTimeoutMs) return;
    this.#isSlowStream ||= this.load.slowStreams.tryTake();
    if (!this.#isSlowStream) throw slowClient(this.clientTimeoutMs, true);
  }

  [Symbol.dispose](): void {
    this.#hold.set(0);
    this.load.requests.release();
    if (this.#isSlowStream) this.load.slowStreams.release();
  }
}
