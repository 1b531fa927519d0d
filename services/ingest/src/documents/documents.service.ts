import { Inject, Injectable } from '@nestjs/common';
import {
  ApiError,
  BrokenWrite,
  type BulkResponse,
  checkIndexName,
  type DeleteByQueryRequest,
  indexNotFound,
  type WriteOptions,
  type WriteResponse,
} from '@skerry/api';
import { type Caller, LocalReaders, Metrics, SETTINGS, type Settings } from '@skerry/service';
import { type IndexEntry, isStoreError, type LogEntry, Store } from '@skerry/store';
import { Backlog } from '../log/backlog.js';
import { LogWriter } from '../log/log-writer.js';
import type { RecordBatch } from '../records/record-collector.js';
import { BatchChecker } from './batch-checker.js';
import { BulkWrite } from './bulk-write.js';
import { DeleteReader } from './delete-reader.js';

/** A caller who leaves ends the wait, and not the write. */
type Waiting = WriteOptions & Pick<Caller, 'signal'>;
type EntryMaker = (index: IndexEntry) => LogEntry | Promise<LogEntry>;

/** Writes and deletes documents, whatever protocol they came by. */
@Injectable()
export class DocumentsService {
  private readonly records;

  constructor(
    @Inject(Store) private readonly store: Store,
    @Inject(LogWriter) private readonly log: LogWriter,
    @Inject(Backlog) private readonly backlog: Backlog,
    @Inject(BatchChecker) private readonly checker: BatchChecker,
    @Inject(DeleteReader) private readonly deletes: DeleteReader,
    @Inject(LocalReaders) private readonly readers: LocalReaders,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Metrics) metrics: Metrics,
  ) {
    this.records = metrics.counter('ingest_records_total', 'Records received in bulk writes.', ['outcome']);
  }

  async upsert(name: string, batches: AsyncIterable<RecordBatch>, { wait, signal }: Waiting): Promise<BulkResponse> {
    checkIndexName(name);
    const { log, backlog, checker } = this;
    const { maxRejections } = this.settings;
    const write = new BulkWrite(name, { catalog: this.store.catalog, log, backlog, checker, maxRejections, signal });
    try {
      await write.run(batches);
    } catch (error) {
      if (!(error instanceof ApiError) || write.accepted === 0 || error.code === 'index-not-found') throw error;
      throw new BrokenWrite(error, write.accepted);
    } finally {
      this.records.inc({ outcome: 'accepted' }, write.accepted);
      this.records.inc({ outcome: 'rejected' }, write.rejectedCount);
    }

    const { index, accepted, rejected, rejectedCount } = write;
    // A request that wrote nothing has nothing to wait for, and every replica has reached sequence 0.
    const sequence = write.sequence ?? 0;
    if (wait && index) await this.untilSearchable(index, sequence, signal);
    const notices = write.notices.length > 0 ? write.notices : undefined;
    return { sequence, accepted, rejected, rejectedOmitted: rejectedCount - rejected.length || undefined, notices };
  }

  /** Succeeds whether or not the document exists: ingest has no reader with which to tell. */
  async delete(name: string, id: string, options: Waiting): Promise<WriteResponse> {
    if (id === '') throw new ApiError('invalid-request', 'The id of the document to delete is missing.');
    return this.write(name, () => ({ kind: 'deletes', ids: [id] }), options);
  }

  /** Deletes what matches among the documents written before it, searchable yet or not. */
  async deleteByQuery(name: string, request: DeleteByQueryRequest, options: Waiting): Promise<WriteResponse> {
    // The query may name a field that another ingest has just added.
    await this.store.catalog.find(name);
    const entryFor = async ({ schema }: IndexEntry): Promise<LogEntry> => ({
      kind: 'matches',
      query: await this.deletes.read(request, schema),
    });
    return this.write(name, entryFor, options);
  }

  private async write(name: string, entryFor: EntryMaker, { wait, signal }: Waiting): Promise<WriteResponse> {
    await this.backlog.admit();
    const { index, sequence } = await this.append(name, entryFor);
    if (wait) await this.untilSearchable(index, sequence, signal);
    return { sequence };
  }

  private async append(name: string, entryFor: EntryMaker): Promise<{ index: IndexEntry; sequence: number }> {
    const { catalog } = this.store;
    const index = catalog.cached(name) ?? (await catalog.find(name));
    if (!index) throw indexNotFound(name);
    try {
      return { index, sequence: await this.log.append(index, await entryFor(index)) };
    } catch (error) {
      // Another ingest has deleted the index, and may have made it again. The failed append has updated the cache.
      if (isStoreError(error, 'index-not-found')) return this.append(name, entryFor);
      throw error;
    }
  }

  private async untilSearchable(index: IndexEntry, sequence: number, callerGone?: AbortSignal): Promise<void> {
    const { waitTimeoutMs } = this.settings;
    callerGone?.throwIfAborted();
    const stop = new AbortController();
    const leave = () => stop.abort(callerGone?.reason);
    const timer = setTimeout(() => {
      const late = `was not committed within ${waitTimeoutMs} ms (--wait-timeout-ms)`;
      stop.abort(new ApiError('timeout', `The write is safely stored as sequence ${sequence}, but ${late}.`));
    }, waitTimeoutMs).unref();
    callerGone?.addEventListener('abort', leave);
    try {
      await this.log.committed(index, sequence, stop.signal);
    } finally {
      clearTimeout(timer);
      callerGone?.removeEventListener('abort', leave);
    }
    await this.readers.catchUp(index.name);
  }
}
