import type { Clock } from '../clock.js';

/** Time moves only when a test moves it, and a wait takes one turn of the event loop. */
export class ManualClock implements Clock {
  time = Date.UTC(2030, 0);
  #tokens = 0;

  now(): number {
    return this.time;
  }

  advanceMinutes(minutes: number): void {
    this.time += minutes * 60_000;
  }

  after(_ms: number, callback: () => void): () => void {
    const turn = setImmediate(callback);
    return () => clearImmediate(turn);
  }

  token(): string {
    return (++this.#tokens).toString(16).padStart(16, '0').repeat(2);
  }
}
