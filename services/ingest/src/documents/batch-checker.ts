import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { Schema } from '@skerry/engine';
import { BACKGROUND_NICENESS, SETTINGS, type Settings } from '@skerry/service';
import { Piscina } from 'piscina';
import type { RecordBatch } from '../records/record-collector.js';
import { checkBatch, type CheckedBatch, type CheckTask } from './check-batch.js';

/** A batch this small is checked in less time than the trip to a thread and back takes. */
const INLINE_BYTES = 16 * 1024;
const INLINE_RECORDS = 100;
/** Checking is several times quicker than indexing, so one thread here feeds a few there. */
const INDEX_THREADS_PER_CHECKER = 3;
const IDLE_THREAD_MS = 2000;
/** What a document's parse makes is garbage before the next one starts. */
const YOUNG_GENERATION_MB = 6;

/** Checks batches away from the event loop. Its threads live only while a bulk write runs. */
@Injectable()
export class BatchChecker implements OnApplicationShutdown {
  readonly threads: number;
  private readonly pool: Piscina<CheckTask, CheckedBatch>;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    this.threads = Math.ceil(settings.indexThreads / INDEX_THREADS_PER_CHECKER);
    this.pool = new Piscina({
      filename: new URL('../../dist/documents/check-worker.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: IDLE_THREAD_MS,
      niceIncrement: BACKGROUND_NICENESS,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
  }

  /** `batch` cannot be used afterwards, since its bytes may have moved to a thread. The result brings it back. */
  async check(batch: RecordBatch, schema: Schema): Promise<CheckedBatch> {
    const { maxFields, maxDepth } = this.settings;
    const task = { batch, schema: schema.toJSON(), limits: { maxFields, maxDepth } };
    const isSmall = batch.bytes.length <= INLINE_BYTES && batch.lines.length <= INLINE_RECORDS;
    return isSmall ? checkBatch(task) : this.pool.run(task, { transferList: [batch.bytes.buffer] });
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.destroy();
  }
}
