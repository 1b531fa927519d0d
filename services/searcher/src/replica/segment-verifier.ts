import { EngineError } from '@skerry/engine';
import { Piscina } from 'piscina';
import type { Fault } from './verify-worker.js';

/** Longer than the gaps between a busy index's commits, which must not each wait for a thread to start. */
const IDLE_THREAD_MS = 600_000;
const YOUNG_GENERATION_MB = 2;

/** Checks segment files against their checksums, away from the event loop. */
export class SegmentVerifier {
  private pool?: Piscina<string, Fault | undefined>;

  /** Fails as a search that met the damage would. */
  async verify(path: string): Promise<void> {
    this.pool ??= new Piscina({
      filename: new URL('../../dist/replica/verify-worker.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_THREAD_MS,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    const fault = await this.pool.run(path);
    if (fault) throw new EngineError(fault.code, fault.message);
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }
}
