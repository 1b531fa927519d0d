import { EngineError } from '../errors.js';
import type { Query } from '../query/query.js';
import { showValue } from '../schema/json-text.js';
import { admitDocument, type DocumentInput } from '../schema/prepare-document.js';
import { Schema, type SchemaDefinition } from '../schema/schema.js';
import { DEFAULT_THREADS } from '../threads/thread-group.js';
import { checkWholeNumber } from './check-number.js';
import { copyUserData, type Commit, type UserData } from './commit-file.js';
import type { DirectoryLock } from './directory-lock.js';
import type { Directory } from './directory.js';
import { DocumentBuffers, type BulkResult } from './document-buffers.js';
import { factoryThreads } from './factory-threads.js';
import { IndexFiles } from './index-files.js';
import { IndexReader, type ReaderOptions } from './index-reader.js';
import { lineChunks, type LineInput } from './line-chunks.js';
import { LiveSegments } from './live-segments.js';
import { TieredMergePolicy } from './merge-policy.js';
import { MergeScheduler } from './merge-scheduler.js';
import { openNewestCommit, type OpenCommit } from './open-commit.js';
import { OpenSegments } from './open-segments.js';
import type { DeleteOperation } from './resolve-deletes.js';

export interface WriterOptions {
  /** Fields and settings, added to those that the index has. Other fields take their type from their first value. */
  readonly schema?: Schema | SchemaDefinition;
  /** Threads that build segments, with up to two more for merges. 0 does all on this one. Default: the cores, up to 4. */
  readonly threads?: number;
  /** A thread writes a segment when its buffer reaches this size. Default 64 MB. */
  readonly bufferBytes?: number;
  /** A thread also writes a segment at this many documents. Default: no limit. */
  readonly bufferDocuments?: number;
  readonly mergePolicy?: TieredMergePolicy;
}

const DEFAULT_BUFFER_BYTES = 64 << 20;
const DEFAULT_MAX_LINE_BYTES = 64 << 20;
const MAX_BUFFERED_DELETES = 100_000;
/** With two, small merges need not wait behind a large one. */
const MAX_MERGE_THREADS = 2;

/**
 * Changes an index. Calls take effect in the order in which they are made, awaited or not; awaiting bounds memory.
 * Nothing is durable, or seen by a reader of the directory, before `commit` or `close`.
 */
export class IndexWriter implements AsyncDisposable {
  readonly #directory: Directory;
  readonly #lock: DirectoryLock;
  readonly #files: IndexFiles;
  readonly #live: LiveSegments;
  readonly #buffers: DocumentBuffers;
  readonly #merges: MergeScheduler;
  readonly #deletes: DeleteOperation[] = [];
  #lastCommit: Commit | undefined;
  #nextVersion: number;
  #queue: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined;

  /** Opens the index in the directory, or starts one. Fails with `index-locked` if it has a writer already. */
  static async open(directory: Directory, options: WriterOptions = {}): Promise<IndexWriter> {
    const lock = await directory.lock();
    let opened: OpenCommit | undefined;
    try {
      opened = await openNewestCommit(directory);
      const writer = new IndexWriter(directory, lock, opened, options);
      await writer.#files.sweep();
      return writer;
    } catch (error) {
      OpenSegments.of(directory).release(opened?.leaves ?? []);
      await lock.release();
      throw error;
    }
  }

  private constructor(
    directory: Directory,
    lock: DirectoryLock,
    opened: OpenCommit | undefined,
    options: WriterOptions,
  ) {
    const { schema = {}, mergePolicy = new TieredMergePolicy() } = options;
    const threads = checkWholeNumber('threads', options.threads ?? DEFAULT_THREADS, 0);
    const settings = {
      folder: directory.path,
      bufferBytes: checkWholeNumber('bufferBytes', options.bufferBytes ?? DEFAULT_BUFFER_BYTES, 1),
      bufferDocuments: checkWholeNumber('bufferDocuments', options.bufferDocuments ?? Number.MAX_SAFE_INTEGER, 1),
    };
    this.#directory = directory;
    this.#lock = lock;
    this.#lastCommit = opened?.commit;
    this.#nextVersion = opened?.commit.nextVersion ?? 0;
    this.#files = new IndexFiles(directory);
    this.#live = new LiveSegments(OpenSegments.of(directory), opened?.leaves ?? []);
    const mergeThreads = factoryThreads('merge', Math.min(threads, MAX_MERGE_THREADS), settings);
    this.#merges = new MergeScheduler(directory, this.#files, this.#live, mergePolicy, mergeThreads);
    this.#buffers = new DocumentBuffers(
      new Schema(opened?.commit.schema).extend(schema instanceof Schema ? schema.toJSON() : schema),
      factoryThreads('indexing', threads, settings),
      async (segment) => {
        this.#live.add(await this.#files.adopt(segment));
        if (!this.#live.isResolveDue) return;
        this.#live.resolve();
        this.#merges.startDue();
      },
    );
  }

  /** With the fields that documents have brought so far. */
  get schema(): Schema {
    return this.#buffers.schema;
  }

  /** Adds a document, in place of any with its id, and gives that id. A missing id is generated. */
  async add(document: DocumentInput): Promise<string> {
    this.#checkOpen();
    const admitted = admitDocument(this.schema, document);
    this.#buffers.schema = admitted.schema;
    await this.#enqueue(() => this.#buffers.addDocument(admitted, this.#nextVersion++));
    return admitted.prepared.id;
  }

  /**
   * Adds each line of a stream of JSON Lines, and lists the bad ones. This is the fast way in: the threads get
   * the bytes as they are. Await it before a call that should come after all its lines.
   */
  async addJsonLines(input: LineInput, { maxLineBytes = DEFAULT_MAX_LINE_BYTES } = {}): Promise<BulkResult> {
    const result: BulkResult = { accepted: 0, rejected: [] };
    for await (const chunk of lineChunks(input, checkWholeNumber('maxLineBytes', maxLineBytes, 1))) {
      if ('detail' in chunk) {
        result.rejected.push(chunk);
        continue;
      }
      await this.#enqueue(() => {
        const firstVersion = this.#nextVersion;
        this.#nextVersion += chunk.lineCount;
        return this.#buffers.addLines({ bytes: chunk.bytes, firstLine: chunk.firstLine, firstVersion }, result);
      });
    }
    await this.#enqueue(() => this.#buffers.settle());
    result.rejected.sort((a, b) => a.line - b.line);
    return result;
  }

  /** Deletes the document with this id, if there is one. */
  delete(id: string | number): Promise<void> {
    return this.#enqueue(async () => {
      if (typeof id !== 'string' && typeof id !== 'number') {
        throw new EngineError('invalid-argument', `An id must be a string or a number, not ${showValue(id)}.`);
      }
      this.#deletes.push({ id: String(id), version: this.#nextVersion++ });
      if (this.#deletes.length >= MAX_BUFFERED_DELETES) await this.#flush();
    });
  }

  /** Deletes the documents added so far that match, and gives their number. Flushes first. */
  deleteByQuery(query: Query): Promise<number> {
    return this.#enqueue(async () => {
      await this.#flush();
      return this.#live.deleteMatches(query);
    });
  }

  /** Deletes every document. The schema stays. */
  deleteAll(): Promise<void> {
    return this.#enqueue(async () => {
      await this.#buffers.flush();
      this.#live.clear();
    });
  }

  /** Makes every change so far durable, all or none. `userData` replaces the last commit's; by default that stays. */
  async commit({ userData }: { userData?: UserData } = {}): Promise<void> {
    const copy = userData && copyUserData(userData);
    await this.#enqueue(() => this.#commit(copy));
  }

  /** A near-real-time reader: it sees every change so far, committed or not. So does its `reopen`. */
  openReader(options: ReaderOptions = {}): Promise<IndexReader> {
    return this.#enqueue(async () => {
      await this.#flush();
      const { generation = 0, userData = {} } = this.#lastCommit ?? {};
      const point = { schema: this.schema, leaves: this.#live.leaves, generation, userData };
      return new IndexReader(this.#directory, point, options, () => this.openReader(options));
    });
  }

  /** Merges down to at most `maxSegments` segments with no deleted document. The next commit keeps the result. */
  forceMerge(maxSegments = 1): Promise<void> {
    return this.#enqueue(async () => {
      await this.#flush();
      await this.#merges.force(maxSegments);
    });
  }

  /** Commits, waits for merges and lets go of the directory. */
  close(): Promise<void> {
    return this.#end(async () => {
      // The first commit makes the documents safe, whatever happens to a merge.
      await this.#commit();
      await this.#merges.finish();
      await this.#commit();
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
      this.#checkIntact();
      const value = await operation();
      this.#checkIntact();
      return value;
    });
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #flush(): Promise<void> {
    await this.#buffers.flush();
    this.#checkIntact();
    this.#live.resolve(this.#deletes);
    this.#deletes.length = 0;
    this.#merges.startDue();
    await this.#files.removeUnused();
  }

  async #commit(userData = this.#lastCommit?.userData ?? {}): Promise<void> {
    await this.#flush();
    const { leaves } = this.#live;
    const last = this.#lastCommit;
    const contents = {
      nextVersion: this.#nextVersion,
      schema: this.schema.toJSON(),
      userData,
      segments: leaves.map(({ name, deletions }) => ({ name, deleted: deletions?.count ?? 0 })),
    };
    if (last && JSON.stringify({ ...last, ...contents }) === JSON.stringify(last)) return;

    const commit = { generation: (last?.generation ?? 0) + 1, ...contents };
    const open = OpenSegments.of(this.#directory);
    // A merge that ends meanwhile must not take away the files of this commit.
    open.retain(leaves);
    try {
      await this.#files.commit(commit, leaves);
      this.#lastCommit = commit;
    } catch (error) {
      // After a failed sync the system may have dropped the data, and a second try would succeed all the same.
      this.#buffers.failure ??= error as Error;
      throw error;
    } finally {
      open.release(leaves);
    }
    await this.#files.removeUnused();
  }

  #end(lastOperation?: () => Promise<void>): Promise<void> {
    if (this.#closed) return this.#closed.catch(() => undefined);
    this.#closed = (lastOperation ? this.#enqueue(lastOperation) : this.#queue.then(() => undefined)).finally(
      async () => {
        try {
          await Promise.all([this.#buffers.close(), this.#merges.close()]);
          this.#live.clear();
          await this.#files.sweep();
        } finally {
          await this.#lock.release();
        }
      },
    );
    return this.#closed;
  }

  #checkOpen(): void {
    if (this.#closed) throw new EngineError('closed', 'The writer is closed.');
  }

  #checkIntact(): void {
    const cause = this.#buffers.failure;
    if (!cause) return;
    const message = `The writer has lost its changes since the last commit, and must be rolled back. ${cause.message}`;
    throw new EngineError('closed', message, { cause });
  }
}
