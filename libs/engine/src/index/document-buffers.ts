import type { AdmittedDocument } from '../schema/prepare-document.js';
import type { Schema } from '../schema/schema.js';
import type { ThreadGroup } from '../threads/thread-group.js';
import type { RecordChunk } from './converted-lines.js';
import type { RejectedLine } from './line-chunks.js';
import type { MatchDelete } from './match-deletes.js';
import type { SegmentFactory, VersionedDocument, VersionedLines } from './segment-factory.js';
import type { WrittenSegment } from './write-segment.js';

export interface BulkResult {
  accepted: number;
  /** In the order of the input. */
  rejected: RejectedLine[];
}

/** Single documents go to a thread in batches, since a message costs more than a small document does. */
const BATCH_DOCUMENTS = 256;
const BATCH_CHARACTERS = 512 << 10;
/** Enough that a thread has work waiting even while the calling thread is slow to send more. */
const TASKS_PER_THREAD = 3;

/** The documents that a writer has accepted and that are not yet in a segment. They are spread over its threads. */
export class DocumentBuffers {
  /** Set when documents were lost, to a full disk or a crashed thread. */
  failure: Error | undefined;
  readonly #tasks = new Set<Promise<void>>();
  #batch: VersionedDocument[] = [];
  #batchCharacters = 0;
  #earlierLines: Promise<unknown> = Promise.resolve();

  constructor(
    /** Grows as documents bring new fields. */
    public schema: Schema,
    private readonly threads: ThreadGroup<SegmentFactory>,
    private readonly onSegment: (segment: WrittenSegment) => Promise<void>,
  ) {}

  /** Resolves when the threads have room for more. */
  async addDocument({ prepared, json }: AdmittedDocument, version: number): Promise<void> {
    this.#batch.push({ document: prepared, version });
    this.#batchCharacters += json.length;
    if (this.#batch.length < BATCH_DOCUMENTS && this.#batchCharacters < BATCH_CHARACTERS) return;
    this.#sendBatch();
    await this.#waitForRoom();
  }

  /** Resolves when the threads have room for more. `result` is complete only after `settle`. */
  async addLines(lines: VersionedLines, result: BulkResult): Promise<void> {
    const earlier = this.#earlierLines;
    const task = this.#track(this.#sendLines(lines, result, earlier));
    this.#earlierLines = task.then(() => earlier);
    await this.#waitForRoom();
  }

  /** Like `addLines`. By the end of `settle`, `deletes` has what the records replace. */
  async addRecords(
    chunk: RecordChunk,
    firstVersion: number,
    result: BulkResult,
    deletes: MatchDelete[],
  ): Promise<void> {
    const call = this.threads
      .pick()
      .call('addRecords', [chunk, firstVersion, this.schema.toJSON()], [chunk.bytes.buffer]);
    void this.#track(
      call.then((outcome) => {
        result.accepted += outcome.accepted;
        for (const line of outcome.rejected) result.rejected.push(line);
        for (const each of outcome.deletes) deletes.push(each);
        return this.#deliver(outcome.flushed);
      }),
    );
    await this.#waitForRoom();
  }

  /** Waits until the threads have handled all that they were sent. */
  async settle(): Promise<void> {
    while (this.#tasks.size > 0) await Promise.all(this.#tasks);
  }

  /** Turns every buffer into a segment. */
  async flush(): Promise<void> {
    this.#sendBatch();
    await this.settle();
    for (const thread of this.threads.started) void this.#track(this.#deliver(thread.call('flush', [])));
    await this.settle();
  }

  /** Discards the buffers. */
  async close(): Promise<void> {
    await this.threads.close();
    await this.settle();
  }

  #sendBatch(): void {
    if (this.#batch.length === 0) return;
    void this.#track(this.#deliver(this.threads.pick().call('addDocuments', [this.#batch])));
    this.#batch = [];
    this.#batchCharacters = 0;
  }

  async #sendLines(lines: VersionedLines, result: BulkResult, earlier: Promise<unknown>): Promise<void> {
    for (;;) {
      const { schema } = this;
      const thread = this.threads.pick();
      const outcome = await thread.call('addLines', [lines, schema.toJSON()], [lines.bytes.buffer]);
      result.accepted += outcome.accepted;
      for (const line of outcome.rejected) result.rejected.push(line);
      await this.#deliver(outcome.flushed);
      if (!outcome.stopped) return;

      // A field takes its type from its first value in the input, whichever thread was the quickest.
      await earlier;
      if (this.schema === schema) this.schema = schema.extend({ fields: outcome.stopped.newFields });
      lines = outcome.stopped.rest;
    }
  }

  async #deliver(segments: WrittenSegment[] | Promise<WrittenSegment[]>): Promise<void> {
    for (const segment of await segments) await this.onSegment(segment);
  }

  #track(work: Promise<void>): Promise<void> {
    const task = work.catch((error: Error) => void (this.failure ??= error)).finally(() => this.#tasks.delete(task));
    this.#tasks.add(task);
    return task;
  }

  async #waitForRoom(): Promise<void> {
    while (this.#tasks.size >= TASKS_PER_THREAD * this.threads.size) await Promise.race(this.#tasks);
  }
}
