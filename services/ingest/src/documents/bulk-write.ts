import { indexNotFound, type RejectedLine, withSettingName } from '@skerry/api';
import { Schema } from '@skerry/engine';
import { type Catalog, type IndexEntry, isStoreError } from '@skerry/store';
import type { Backlog } from '../log/backlog.js';
import type { LogWriter } from '../log/log-writer.js';
import type { RecordBatch } from '../records/record-collector.js';
import type { BatchChecker } from './batch-checker.js';
import type { CheckedBatch } from './check-batch.js';

interface Collaborators {
  readonly catalog: Catalog;
  readonly log: LogWriter;
  readonly backlog: Backlog;
  readonly checker: BatchChecker;
  readonly maxRejections: number;
  /** Aborts when the sender has gone, whose batches must not wait in memory for room. */
  readonly signal?: AbortSignal;
}

interface Check {
  readonly schema: Schema;
  readonly result: Promise<CheckedBatch>;
}

const NO_FIELDS = new Schema();

const isSame = (a: Schema, b: Schema) => a === b || JSON.stringify(a) === JSON.stringify(b);

/**
 * One stream of documents on its way into the log. Batches are checked ahead, in parallel, and logged in order. A
 * check counts only if the schema has not changed since, so a field's type comes from its first value in the stream.
 */
export class BulkWrite {
  /** Undefined until the index exists: only an accepted document creates it. */
  index?: IndexEntry;
  /** Of the last batch logged. */
  sequence?: number;
  accepted = 0;
  rejectedCount = 0;
  readonly rejected: RejectedLine[] = [];
  readonly notices: string[] = [];
  /** While set, `index` is from before this request, and another ingest may have changed or deleted it. */
  private isCached = true;

  constructor(
    private readonly name: string,
    private readonly parts: Collaborators,
  ) {}

  async run(batches: AsyncIterable<RecordBatch>): Promise<void> {
    await this.parts.backlog.admit();
    // An ordinary write asks the store nothing first: its append finds out if the index is gone.
    this.index = this.parts.catalog.cached(this.name);
    const ahead: Check[] = [];
    for await (const batch of batches) {
      ahead.push(this.startCheck(batch));
      // While this waits nothing is read, which slows the sender and bounds memory.
      const oldest = ahead.length > this.parts.checker.threads ? ahead.shift() : undefined;
      if (oldest) await this.log(oldest);
    }
    for (const check of ahead) await this.log(check);
  }

  private get schema(): Schema {
    return this.index?.schema ?? NO_FIELDS;
  }

  private startCheck(batch: RecordBatch): Check {
    const result = this.parts.checker.check(batch, this.schema);
    // A failure is met when the batch's turn comes, and until then must not count as unhandled.
    result.catch(() => {});
    return { schema: this.schema, result };
  }

  private async log(check: Check): Promise<void> {
    const { batch, lines, count, rejected, notices, grownSchema } = await check.result;
    if (this.isCached && (!this.index || grownSchema || rejected.length > 0)) await this.refresh();
    if (!isSame(check.schema, this.schema)) return this.log(this.startCheck(batch));
    if (count > 0) {
      const schema = grownSchema ? new Schema(grownSchema) : check.schema;
      if (grownSchema || !this.index) this.index = await this.replaceSchema(check.schema, schema);
      // Another writer changed the schema first.
      if (!isSame(schema, this.index.schema)) return this.log(this.startCheck(batch));
      if (!(await this.append(this.index, lines, count))) return this.log(this.startCheck(batch));
    }
    this.accepted += count;
    this.notices.push(...notices);
    this.rejectedCount += rejected.length;
    for (const { line, detail } of rejected.slice(0, this.parts.maxRejections - this.rejected.length)) {
      this.rejected.push({ line, detail: withSettingName(detail) });
    }
  }

  private async refresh(): Promise<void> {
    this.index = await this.parts.catalog.find(this.name);
    this.isCached = false;
  }

  /** False if the cached index turned out to be deleted. */
  private async append(index: IndexEntry, lines: Uint8Array, count: number): Promise<boolean> {
    const { backlog, log, catalog } = this.parts;
    if (this.sequence !== undefined) await backlog.room(this.parts.signal);
    try {
      this.sequence = await log.append(index, { kind: 'documents', lines, count });
    } catch (error) {
      if (!this.isCached || !isStoreError(error, 'index-not-found')) throw error;
      await this.refresh();
      return false;
    }
    // The append has read the catalogue.
    this.index = catalog.cachedByUid(index.uid) ?? index;
    this.isCached = false;
    return true;
  }

  /** Leaves the schema alone if it is no longer `expected`. */
  private async replaceSchema(expected: Schema, replacement: Schema): Promise<IndexEntry> {
    const entry = await this.parts.catalog.define(this.name, (current) => {
      if (this.index && !current) throw indexNotFound(this.name);
      return current && !isSame(current, expected) ? current : replacement;
    });
    if (this.index && entry.uid !== this.index.uid) throw indexNotFound(this.name);
    return entry;
  }
}
