import { EngineError } from '../errors.js';
import type { Query } from '../query/query.js';
import type { AdmittedDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import type { Leaf } from '../segment/leaf.js';
import type { UserData } from './commit-file.js';
import { CommitHistory, type WriterState } from './commit-history.js';
import type { RecordChunk } from './converted-lines.js';
import type { Directory } from './directory.js';
import { DocumentBuffers, type BulkResult } from './document-buffers.js';
import { factoryThreads } from './factory-threads.js';
import { IndexFiles } from './index-files.js';
import type { PointInTime } from './index-reader.js';
import type { LineChunk } from './line-chunks.js';
import { LiveSegments } from './live-segments.js';
import { canWait, namesOnlyKnownFields, type MatchDelete, type Term } from './match-deletes.js';
import { MergeScheduler } from './merge-scheduler.js';
import type { OpenCommit } from './open-commit.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';
import type { DeleteOperation } from './resolve-deletes.js';
import type { WriterSettings } from './writer-options.js';

const MAX_BUFFERED_DELETES = 100_000;
/** With two, small merges need not wait behind a large one. */
const MAX_MERGE_THREADS = 2;

/**
 * The work behind an `IndexWriter`, which calls it one operation at a time. Every change takes the next version, and
 * versions, not the order in which threads finish, decide what replaces or deletes what.
 */
export class WriterCore {
  readonly buffers: DocumentBuffers;
  readonly merges: MergeScheduler;
  readonly history: CommitHistory;
  readonly files: IndexFiles;
  readonly #open: OpenSegments;
  readonly #live: LiveSegments;
  readonly #idDeletes: DeleteOperation[] = [];
  readonly #matchDeletes: MatchDelete[] = [];
  #nextVersion: number;

  constructor(directory: Directory, opened: OpenCommit | undefined, settings: WriterSettings) {
    const { threads, bufferBytes, bufferDocuments } = settings;
    const schema = new Schema(opened?.commit.schema).extend(settings.schema);
    const factory = { folder: directory.path, bufferBytes, bufferDocuments, sort: schema.indexSort };
    this.#nextVersion = opened?.commit.nextVersion ?? 0;
    this.#open = OpenSegments.of(directory);
    this.#live = new LiveSegments(this.#open, opened?.leaves ?? []);
    this.history = new CommitHistory(directory, settings.keepCommits, opened?.commit);
    this.files = new IndexFiles(directory, this.history);
    const mergeThreads = factoryThreads('merge', Math.min(threads, MAX_MERGE_THREADS), factory);
    this.merges = new MergeScheduler(this.#open, this.files, this.#live, settings, mergeThreads);
    this.buffers = new DocumentBuffers(schema, factoryThreads('indexing', threads, factory), async (segment) => {
      this.#live.add(await this.files.adopt(segment));
      if (!this.#live.isResolveDue) return;
      this.#live.resolve();
      this.merges.startDue();
    });
  }

  /** The state as of the last flush. */
  get point(): PointInTime {
    const { generation = 0, userData = {} } = this.history.base ?? {};
    return {
      schema: this.buffers.schema,
      leaves: this.#live.leaves,
      generation,
      userData,
      nextVersion: this.#nextVersion,
    };
  }

  checkIntact(): void {
    const cause = this.buffers.failure ?? this.history.failure;
    if (!cause) return;
    const message = `The writer has lost its changes since the last commit, and must be rolled back. ${cause.message}`;
    throw new EngineError('closed', message, { cause });
  }

  async add(document: AdmittedDocument): Promise<void> {
    if (this.merges.isBehind) await this.merges.catchUp();
    await this.buffers.addDocument(document, this.#nextVersion++);
  }

  async addLines({ bytes, firstLine, lineCount }: LineChunk, result: BulkResult): Promise<void> {
    await this.merges.catchUp();
    const firstVersion = this.#nextVersion;
    this.#nextVersion += lineCount;
    await this.buffers.addLines({ bytes, firstLine, firstVersion }, result);
  }

  async addRecords(chunk: RecordChunk, result: BulkResult): Promise<void> {
    await this.merges.catchUp();
    const firstVersion = this.#nextVersion;
    this.#nextVersion += chunk.lineCount;
    await this.buffers.addRecords(chunk, firstVersion, result, this.#matchDeletes);
    await this.#limitDeletes();
  }

  /** Adds the live documents of all the indexes, or of none. */
  async addIndexes(indexes: readonly (readonly Leaf[])[]): Promise<void> {
    const copies: NamedLeaf[] = [];
    try {
      for (const leaves of indexes) {
        // Ids do not repeat within an index, so one version serves all its documents.
        const version = this.#nextVersion++;
        for (const leaf of leaves) copies.push(await this.merges.copy(leaf, version));
      }
    } catch (error) {
      this.#open.release(copies);
      throw error;
    }
    for (const copy of copies) this.#live.add(copy);
    await this.flush();
  }

  deleteById(id: string): Promise<void> {
    this.#idDeletes.push({ id, version: this.#nextVersion++ });
    return this.#limitDeletes();
  }

  deleteByTerm(term: Term): Promise<void> {
    this.#matchDeletes.push({ term, version: this.#nextVersion++ });
    return this.#limitDeletes();
  }

  /** A buffered delete that fails would fail every commit, so one that still may fail is applied at once. */
  async deleteByQuery(query: Query): Promise<void> {
    const operation = { query, version: this.#nextVersion++ };
    if (canWait(query) && namesOnlyKnownFields(query, this.buffers.schema)) {
      this.#matchDeletes.push(operation);
      return this.#limitDeletes();
    }
    await this.flush();
    this.#live.deleteMatches(this.buffers.schema, [operation]);
  }

  async deleteAll(): Promise<void> {
    await this.buffers.flush();
    this.#live.clear();
  }

  /** Deletes apply only here, when no older document can still be in a thread's buffer. */
  async flush(): Promise<void> {
    await this.buffers.flush();
    this.checkIntact();
    // After a failure here, as from a damaged segment, the deletes stay buffered and no commit can succeed without them.
    this.#live.resolve(this.#idDeletes);
    this.#live.deleteMatches(this.buffers.schema, this.#matchDeletes);
    this.#idDeletes.length = this.#matchDeletes.length = 0;
    this.merges.startDue();
    await this.files.removeUnused();
  }

  async prepareCommit(userData?: UserData): Promise<void> {
    if (this.history.isPrepared) {
      throw new EngineError('invalid-argument', 'A commit is prepared already. Commit it or roll back.');
    }
    await this.flush();
    this.files.track(await this.history.prepare(this.#state(userData)));
  }

  async commit(userData?: UserData): Promise<void> {
    if (!this.history.isPrepared) {
      await this.flush();
      const state = this.#state(userData);
      if (this.history.holds(state)) return;
      this.files.track(await this.history.prepare(state));
    } else if (userData) {
      throw new EngineError('invalid-argument', 'A prepared commit takes its user data from "prepareCommit".');
    }
    await this.history.publish();
    await this.files.removeUnused();
  }

  /** Stops the threads, and discards all that is not committed. */
  async close(): Promise<void> {
    await Promise.all([this.buffers.close(), this.merges.close()]);
    this.#live.clear();
    await this.files.sweep();
  }

  #state(userData = this.point.userData): WriterState {
    return {
      nextVersion: this.#nextVersion,
      schema: this.buffers.schema.toJSON(),
      userData,
      leaves: this.#live.leaves,
    };
  }

  async #limitDeletes(): Promise<void> {
    if (this.#idDeletes.length + this.#matchDeletes.length >= MAX_BUFFERED_DELETES) await this.flush();
  }
}
