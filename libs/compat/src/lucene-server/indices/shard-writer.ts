import { EngineError, type BulkResult, type IndexWriter, type UserData } from '@skerry/engine';
import { addRecords, type RecordChunk } from '@skerry/engine/internal';
import type { Logger } from '@skerry/service/bare';
import { Turns } from '../../turns.js';
import { ANY_NUMBER_OF_FIELDS, type Fields } from '../fields/fields.js';
import type { Timing } from './settings.js';
import { segmentsText } from './view.js';
import { notStarted, type Views } from './views.js';

export interface WrittenIndex {
  readonly name: string;
  readonly fields: Fields;
  readonly timing: Timing;
}

/** The writing side of a started index: it numbers the writes, and makes them visible in time. */
export class ShardWriter {
  /** What the next commit saves. */
  userData: UserData = {};
  readonly #refreshes = new Turns();
  #timer: NodeJS.Timeout | undefined;
  #dueAt = Infinity;
  #refreshedAt = -Infinity;
  #isClosed = false;

  constructor(
    private readonly index: WrittenIndex,
    readonly engine: IndexWriter,
    private readonly views: Views,
    /** The number of the last write that has finished. */
    public indexGen: number,
    private readonly log: Logger,
  ) {}

  /** Gives the write's `indexGen`. One that fails half way has a number too, since what it did stays. */
  async write(change: (engine: IndexWriter) => Promise<unknown>): Promise<number> {
    try {
      this.#checkOpen();
      await change(this.engine);
      this.#checkOpen();
    } catch (error) {
      throw this.#isClosed && error instanceof EngineError ? notStarted(this.index.name) : error;
    } finally {
      this.indexGen++;
      this.refreshInTime();
    }
    return this.indexGen;
  }

  addRecords(chunks: AsyncIterable<RecordChunk>, result: BulkResult): Promise<number> {
    return this.write((engine) => addRecords(engine, this.#refreshingAfterEach(chunks), result));
  }

  addFields({ schema }: Fields): void {
    this.engine.extendSchema({ fields: schema.toJSON().fields, strict: true }, ANY_NUMBER_OF_FIELDS);
  }

  /** Makes every finished write visible, and tells whether that made a new version. */
  refresh(): Promise<boolean> {
    return this.#refreshes.take(async () => {
      this.#cancelTimer();
      const { indexGen } = this;
      const { fields } = this.index;
      const reader = await this.engine.openReader();
      this.#refreshedAt = performance.now();
      const last = this.views.retained.at(-1);
      const isNew = last?.segments !== segmentsText(reader) || last.fields !== fields;
      if (isNew) {
        await this.views.publish(reader, fields, indexGen);
      } else {
        reader.close();
        this.views.advance(indexGen);
      }
      return isNew;
    });
  }

  refreshInTime(): void {
    this.#refreshIn(this.index.timing.maxRefreshMs);
  }

  /** For a search that waits. */
  refreshSoon(): void {
    this.#refreshIn(Math.max(0, this.#refreshedAt + this.index.timing.minRefreshMs - performance.now()));
  }

  /** Those under way fail too. */
  refuseWrites(): void {
    this.#isClosed = true;
    this.#cancelTimer();
  }

  /** Discards what is not committed. */
  async close(): Promise<void> {
    this.refuseWrites();
    await this.engine.rollback();
  }

  #checkOpen(): void {
    if (this.#isClosed) throw notStarted(this.index.name);
  }

  async *#refreshingAfterEach(chunks: AsyncIterable<RecordChunk>): AsyncGenerator<RecordChunk> {
    for await (const chunk of chunks) {
      yield chunk;
      this.refreshInTime();
    }
  }

  #refreshIn(delayMs: number): void {
    const dueAt = performance.now() + delayMs;
    if (this.#isClosed || dueAt >= this.#dueAt) return;
    clearTimeout(this.#timer);
    this.#dueAt = dueAt;
    this.#timer = setTimeout(() => {
      this.refresh().catch((error: unknown) => {
        if (!this.#isClosed) this.log.error({ err: error }, `The index "${this.index.name}" could not be refreshed.`);
      });
    }, delayMs).unref();
  }

  #cancelTimer(): void {
    clearTimeout(this.#timer);
    this.#dueAt = Infinity;
  }
}
