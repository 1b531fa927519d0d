import { Piscina } from 'piscina';

/** Longer than the gaps between a busy index's commits, which must not each wait for a thread to start. */
const IDLE_THREAD_MS = 600_000;
const YOUNG_GENERATION_MB = 2;

/** Checks segment files against their checksums, away from the event loop. */
export class SegmentVerifier {
  private pool?: Piscina<string, string | undefined>;

  /** What is wrong with the file, or undefined if it is sound. */
  findDamage(path: string): Promise<string | undefined> {
    this.pool ??= new Piscina({
      filename: new URL('../../dist/replica/verify-worker.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_THREAD_MS,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    return this.pool.run(path);
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }
}
