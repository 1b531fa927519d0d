import { EngineError } from '../errors.js';
import type { Query } from '../query/query.js';
import { isSameSort } from '../schema/index-sort.js';
import { showValue } from '../schema/json-text.js';
import { admitDocument, type DocumentInput } from '../schema/prepare-document.js';
import type { Schema, SchemaDefinition, SchemaLimits } from '../schema/schema.js';
import { checkWholeNumber } from './check-number.js';
import { copyUserData, type UserData } from './commit-file.js';
import type { RecordChunk } from './converted-lines.js';
import type { DirectoryLock } from './directory-lock.js';
import { checkDirectory, type Directory } from './directory.js';
import type { BulkResult } from './document-buffers.js';
import { IndexReader, type ReaderOptions } from './index-reader.js';
import { lineChunks, type LineInput } from './line-chunks.js';
import type { CommitInfo } from './list-commits.js';
import { canWait, copyTerm, tryQuery, type Term } from './match-deletes.js';
import { openCommit, type OpenCommit } from './open-commit.js';
import { OpenSegments } from './open-segments.js';
import { WriterCore } from './writer-core.js';
import { writerSettings, type WriterOptions } from './writer-options.js';

export interface CommitOptions {
  /** Takes the place of the last commit's. By default that stays. */
  readonly userData?: UserData;
}

export interface BulkOptions {
  /** A longer line is rejected. Default 64 MB. */
  readonly maxLineBytes?: number;
}

const DEFAULT_MAX_LINE_BYTES = 64 << 20;

/**
 * Changes an index. Calls take effect in the order in which they are made, awaited or not; awaiting bounds memory.
 * Nothing is durable, or seen by a reader of the directory, before `commit` or `close`.
 */
export class IndexWriter implements AsyncDisposable {
  readonly #directory: Directory;
  readonly #lock: DirectoryLock;
  readonly #core: WriterCore;
  #queue: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined;

  /** Opens the index in the directory, or starts one. Fails with `index-locked` if it has a writer already. */
  static async open(directory: Directory, options: WriterOptions = {}): Promise<IndexWriter> {
    checkDirectory(directory);
    const settings = writerSettings(options);
    const lock = await directory.lock();
    let opened: OpenCommit | undefined;
    try {
      opened = await openCommit(directory, options.commit);
      const core = new WriterCore(directory, opened, settings);
      await core.files.sweep();
      return new IndexWriter(directory, lock, core);
    } catch (error) {
      OpenSegments.of(directory).release(opened?.leaves ?? []);
      await lock.release();
      throw error;
    }
  }

  private constructor(directory: Directory, lock: DirectoryLock, core: WriterCore) {
    this.#directory = directory;
    this.#lock = lock;
    this.#core = core;
  }

  /** With the fields that documents have brought so far. */
  get schema(): Schema {
    return this.#core.buffers.schema;
  }

  /** Adds fields, or changes how words search them. The next commit keeps the change. */
  extendSchema(change: Omit<SchemaDefinition, 'indexSort'>, limits?: SchemaLimits): void {
    this.#checkOpen();
    const { buffers } = this.#core;
    const extended = buffers.schema.extend(change, limits);
    if (!isSameSort(extended.indexSort, buffers.schema.indexSort)) {
      throw new EngineError('invalid-schema', 'An index sort can be set only when a writer is opened.');
    }
    buffers.schema = extended;
  }

  /** Adds a document with its children, in place of any with its id, and gives that id. A missing id is generated. */
  async add(document: DocumentInput): Promise<string> {
    this.#checkOpen();
    const admitted = admitDocument(this.schema, document);
    this.#core.buffers.schema = admitted.schema;
    await this.#enqueue(() => this.#core.add(admitted));
    return admitted.prepared.id;
  }

  /** Deletes the documents that hold the term and adds this one. No reader sees the one without the other. */
  async update(term: Term, document: DocumentInput): Promise<string> {
    this.#checkOpen();
    const admitted = admitDocument(this.schema, document);
    const copy = copyTerm(term, admitted.schema);
    this.#core.buffers.schema = admitted.schema;
    await this.#enqueue(async () => {
      await this.#core.deleteByTerm(copy);
      await this.#core.add(admitted);
    });
    return admitted.prepared.id;
  }

  /**
   * Adds each line of a stream of JSON Lines, and lists the bad ones. This is the fast way in: the threads get
   * the bytes as they are. Await it before a call that should come after all its lines.
   */
  async addJsonLines(
    input: LineInput,
    { maxLineBytes = DEFAULT_MAX_LINE_BYTES }: BulkOptions = {},
  ): Promise<BulkResult> {
    const result: BulkResult = { accepted: 0, rejected: [] };
    for await (const chunk of lineChunks(input, checkWholeNumber('maxLineBytes', maxLineBytes, 1))) {
      if ('detail' in chunk) result.rejected.push(chunk);
      else await this.#enqueue(() => this.#core.addLines(chunk, result));
    }
    await this.#enqueue(() => this.#core.buffers.settle());
    result.rejected.sort((a, b) => a.line - b.line);
    return result;
  }

  /** @internal Like `addJsonLines`. `result` grows meanwhile, so that the source can stop at a rejection. */
  async addRecords(chunks: AsyncIterable<RecordChunk> | Iterable<RecordChunk>, result: BulkResult): Promise<void> {
    try {
      for await (const chunk of chunks) await this.#enqueue(() => this.#core.addRecords(chunk, result));
    } finally {
      await this.#enqueue(() => this.#core.buffers.settle());
      result.rejected.sort((a, b) => a.line - b.line);
    }
  }

  /**
   * Adds the live documents of other indexes, with their fields and without analysing them again: all, or none.
   * They replace documents with their ids, and a later reader's replace an earlier one's.
   */
  async addIndexes(readers: readonly IndexReader[]): Promise<void> {
    this.#checkOpen();
    if (!Array.isArray(readers) || !readers.every((reader) => reader instanceof IndexReader)) {
      throw new EngineError('invalid-argument', 'The indexes to add must be an array of IndexReaders.');
    }
    const indexes = readers.map(({ leaves }) => leaves);
    this.#core.buffers.schema = readers.reduce((schema, reader) => schema.withFieldsOf(reader.schema), this.schema);
    const releases = readers.map((reader) => reader.hold());
    try {
      await this.#enqueue(() => this.#core.addIndexes(indexes));
    } finally {
      for (const release of releases) release();
    }
  }

  /** Deletes the document with this id, if there is one, and its children. */
  async delete(id: string | number | bigint): Promise<void> {
    if (typeof id !== 'string' && typeof id !== 'number' && typeof id !== 'bigint') {
      throw new EngineError('invalid-argument', `An id must be a string or a number, not ${showValue(id)}.`);
    }
    await this.#enqueue(() => this.#core.deleteById(String(id)));
  }

  /** Deletes the documents added so far that hold the term. A parent takes its children with it. */
  async deleteByTerm(term: Term): Promise<void> {
    const copy = copyTerm(term, this.schema);
    await this.#enqueue(() => this.#core.deleteByTerm(copy));
  }

  /** Deletes the documents added so far that match. A parent takes its children with it. */
  async deleteByQuery(query: Query): Promise<void> {
    tryQuery(query, this.schema);
    const copy = canWait(query) ? structuredClone(query) : query;
    await this.#enqueue(() => this.#core.deleteByQuery(copy));
  }

  /** Deletes every document. The schema stays. */
  deleteAll(): Promise<void> {
    return this.#enqueue(() => this.#core.deleteAll());
  }

  /** Writes out the buffered documents and applies the buffered deletes. It makes nothing durable. */
  flush(): Promise<void> {
    return this.#enqueue(() => this.#core.flush());
  }

  /**
   * The first of two phases: writes and syncs every change so far, which leaves `commit` only a rename to do.
   * `rollback` or a crash discards it. Changes made in between belong to the commit after.
   */
  async prepareCommit({ userData }: CommitOptions = {}): Promise<void> {
    const copy = userData && copyUserData(userData);
    await this.#enqueue(() => this.#core.prepareCommit(copy));
  }

  /** Makes every change so far durable, all or none. After `prepareCommit`, it completes that commit and no more. */
  async commit({ userData }: CommitOptions = {}): Promise<void> {
    const copy = userData && copyUserData(userData);
    await this.#enqueue(() => this.#core.commit(copy));
  }

  /** Pins the last commit under a name. Its files stay until `releaseSnapshot`, through restarts and later writers. */
  createSnapshot(name: string): Promise<CommitInfo> {
    return this.#enqueue(() => this.#core.history.snapshot(name));
  }

  releaseSnapshot(name: string): Promise<void> {
    return this.#enqueue(async () => {
      await this.#core.history.releaseSnapshot(name);
      await this.#core.files.removeUnused();
    });
  }

  /** A near-real-time reader: it sees every change so far, committed or not. So does its `reopen`. */
  openReader(options: Omit<ReaderOptions, 'commit'> = {}): Promise<IndexReader> {
    return this.#enqueue(async () => {
      await this.#core.flush();
      return IndexReader.at(this.#directory, this.#core.point, options, () => this.openReader(options));
    });
  }

  /** Merges down to at most `maxSegments` segments with no deleted document. The next commit keeps the result. */
  forceMerge(maxSegments = 1): Promise<void> {
    return this.#enqueue(async () => {
      await this.#core.flush();
      await this.#core.merges.force(maxSegments);
    });
  }

  /** Commits, waits for merges and lets go of the directory. */
  close(): Promise<void> {
    return this.#end(async () => {
      if (this.#core.history.isPrepared) await this.#core.commit();
      // This commit makes the documents safe, whatever happens to a merge.
      await this.#core.commit();
      await this.#core.merges.finish();
      await this.#core.commit();
    });
  }

  /** Discards every change since the last commit, and closes. */
  rollback(): Promise<void> {
    return this.#end();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #enqueue<T>(operation: () => Promise<T>): Promise<T> {
    this.#checkOpen();
    const result = this.#queue.then(async () => {
      this.#core.checkIntact();
      const value = await operation();
      this.#core.checkIntact();
      return value;
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #end(lastOperation?: () => Promise<void>): Promise<void> {
    if (this.#closed) return this.#closed.catch(() => undefined);
    const last = lastOperation ? this.#enqueue(lastOperation) : this.#queue.then(() => undefined);
    this.#closed = last.finally(() => this.#core.close().finally(() => this.#lock.release()));
    return this.#closed;
  }

  #checkOpen(): void {
    if (this.#closed) throw new EngineError('closed', 'The writer is closed.');
  }
}

/** For the stand-in servers, which take records in other forms than JSON Lines. */
export function addRecords(
  writer: IndexWriter,
  chunks: AsyncIterable<RecordChunk> | Iterable<RecordChunk>,
  result: BulkResult,
): Promise<void> {
  return writer.addRecords(chunks, result);
}
