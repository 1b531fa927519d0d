// Segment replication: a replica copies the files of a primary's reader, and so has the same places and documents.
import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import { Schema, type SchemaDefinition } from '../schema/schema.js';
import { Deletions } from '../segment/deletions.js';
import type { UserData } from './commit-file.js';
import { CommitHistory } from './commit-history.js';
import type { DirectoryLock } from './directory-lock.js';
import type { DiskDirectory } from './disk-directory.js';
import { isIndexFile, pendingFileName, segmentFileName } from './file-names.js';
import { IndexFiles } from './index-files.js';
import { IndexReader } from './index-reader.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';

/** What a reader shows, as JSON. The segments' files are in its directory for as long as it is open. */
export interface ReplicationPoint {
  readonly schema: SchemaDefinition;
  readonly userData: UserData;
  readonly nextVersion: number;
  /** `deletions` is base64. */
  readonly segments: readonly { readonly name: string; readonly file: string; readonly deletions?: string }[];
}

const INCOMING_FILE = pendingFileName('incoming');

export function replicationPoint(reader: IndexReader): ReplicationPoint {
  const { point } = reader;
  const segments = point.leaves.map(({ name, deletions }) => ({
    name,
    file: segmentFileName(name),
    deletions: deletions && Buffer.from(deletions.encode()).toString('base64'),
  }));
  return { schema: point.schema.toJSON(), userData: point.userData, nextVersion: point.nextVersion, segments };
}

/** A reader's segments, in the order of their places. */
export function describeSegments(reader: IndexReader): { name: string; maxDoc: number; deleted: number }[] {
  return reader.point.leaves.map(({ name, segment, deletions }) => ({
    name,
    maxDoc: segment.maxDoc,
    deleted: deletions?.count ?? 0,
  }));
}

/** Writes a directory in place of a writer. Each point becomes a commit, so a writer can later take over. One call at a time. */
export class IndexReplica {
  private constructor(
    private readonly directory: DiskDirectory,
    private readonly lock: DirectoryLock,
    private readonly history: CommitHistory,
    private readonly files: IndexFiles,
  ) {}

  static async open(directory: DiskDirectory): Promise<IndexReplica> {
    const lock = await directory.lock();
    try {
      const history = new CommitHistory(directory, (commits) => commits.slice(-1), undefined);
      const files = new IndexFiles(directory, history);
      await files.sweep();
      return new IndexReplica(directory, lock, history, files);
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  /** The files that `receive` must be given before `install`. */
  async missingFiles({ segments }: ReplicationPoint): Promise<string[]> {
    const present = new Set(await this.directory.list());
    return segments.map(({ name }) => checkedFile(segmentFileName(name))).filter((file) => !present.has(file));
  }

  /** The file appears only once all its bytes have come. */
  async receive(file: string, bytes: AsyncIterable<Uint8Array>): Promise<void> {
    const incoming = join(this.directory.path, INCOMING_FILE);
    try {
      await pipeline(bytes, createWriteStream(incoming));
      await rename(incoming, join(this.directory.path, checkedFile(file)));
      this.files.track([file]);
    } finally {
      await rm(incoming, { force: true });
    }
  }

  /** Commits the point, and gives a reader on it. Files go once no reader and no commit needs them. */
  async install({ schema, userData, nextVersion, segments }: ReplicationPoint): Promise<IndexReader> {
    const open = OpenSegments.of(this.directory);
    const leaves: NamedLeaf[] = [];
    try {
      for (const { name, deletions } of segments) {
        const file = checkedFile(segmentFileName(name));
        const deleted = deletions === undefined ? undefined : Deletions.decode(Buffer.from(deletions, 'base64'), file);
        leaves.push({ name, deletions: deleted, segment: open.acquire(name) });
      }
      const state = { schema: new Schema(schema).toJSON(), userData, nextVersion, leaves };
      // The primary may have rolled back, so the last commit's deletions say nothing about these.
      this.history.base = undefined;
      this.files.track(await this.history.prepare(state));
      await this.history.publish();
      await this.files.removeUnused();
      return await IndexReader.open(this.directory);
    } finally {
      open.release(leaves);
    }
  }

  close(): Promise<void> {
    return this.lock.release();
  }
}

/** The name comes from another machine. */
function checkedFile(file: string): string {
  if (isIndexFile(file) && file.endsWith(segmentFileName(''))) return file;
  throw new EngineError('invalid-argument', `${showValue(file)} is not the name of a segment's file.`);
}
