import { performance } from 'node:perf_hooks';

const SAMPLE_MS = 50;
/** A loop that also waits for a core now and then is the bottleneck well before it is busy all the time. */
const SATURATED = 0.7;

/** Tells whether this thread's event loop has lately had all the work that it can do. */
export class LoopLoad {
  #sample = performance.eventLoopUtilization();
  #sampledAt = performance.now();
  #isSaturated = false;

  get isSaturated(): boolean {
    const now = performance.now();
    if (now - this.#sampledAt >= SAMPLE_MS) {
      const sample = performance.eventLoopUtilization();
      this.#isSaturated = performance.eventLoopUtilization(sample, this.#sample).utilization > SATURATED;
      this.#sample = sample;
      this.#sampledAt = now;
    }
    return this.#isSaturated;
  }
}
