import { Inject, Injectable } from '@nestjs/common';
import {
  ApiError,
  indexNotFound,
  type MergeRequest,
  type MergeResponse,
  type SnapshotDescription,
  type SnapshotRequest,
} from '@skerry/api';
import { JobQueue } from '@skerry/queue';
import { LocalReaders, SETTINGS, type Settings } from '@skerry/service';
import { ForcedMerge, type IndexEntry, Store } from '@skerry/store';
import { LogWriter } from '../log/log-writer.js';

const MAX_SNAPSHOTS = 1000;
const MAX_SNAPSHOT_NAME = 255;
/** A merge job is not in the log, so whoever waits for it queues it again now and then. Its twins are dropped. */
const REQUEUE_MS = 2000;

/** Merges an index on request, and keeps and releases its snapshots. */
@Injectable()
export class UpkeepService {
  constructor(
    @Inject(Store) private readonly store: Store,
    @Inject(JobQueue) private readonly queue: JobQueue,
    @Inject(LogWriter) private readonly log: LogWriter,
    @Inject(LocalReaders) private readonly readers: LocalReaders,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async merge(name: string, { maxSegments }: MergeRequest, callerGone?: AbortSignal): Promise<MergeResponse> {
    const entry = await this.entryOf(name);
    const { manifests } = this.store.index(entry);
    const merge = new ForcedMerge(maxSegments, await manifests.latest());
    const unfinished = () => merge.unfinishedShards(manifests.current);
    const { waitTimeoutMs } = this.settings;

    for (const deadline = Date.now() + waitTimeoutMs; unfinished().length > 0;) {
      if (Date.now() > deadline) {
        throw new ApiError(
          'timeout',
          `The merge goes on, but did not end within ${waitTimeoutMs} ms (--wait-timeout-ms).`,
        );
      }
      for (const shard of unfinished()) await this.queue.add({ type: 'merge', index: entry.uid, shard, maxSegments });
      callerGone?.throwIfAborted();
      const signal = AbortSignal.timeout(REQUEUE_MS);
      await this.log
        .until(entry, () => unfinished().length === 0, signal)
        .catch((error: unknown) => {
          if (error !== signal.reason) throw error;
        });
    }
    const { generation, segments } = manifests.current;
    await this.readers.catchUp(name);
    return { generation, segments: segments.length };
  }

  /** A name that is in use keeps its generation, so that repeating the call changes nothing. */
  async createSnapshot(index: string, name: string, request: SnapshotRequest): Promise<SnapshotDescription> {
    if (name === '' || name.length > MAX_SNAPSHOT_NAME) {
      throw new ApiError(
        'invalid-request',
        `The name of a snapshot must have from 1 to ${MAX_SNAPSHOT_NAME} characters.`,
      );
    }
    const entry = await this.entryOf(index);
    const named = ({ snapshots }: IndexEntry) => snapshots.find((snapshot) => snapshot.name === name);
    // Another caller may take the name meanwhile, so the answer is what the catalogue holds in the end.
    const held = named(entry) ?? named(await this.addSnapshot(entry, name, request))!;
    if ((request.generation ?? held.generation) === held.generation) return held;
    const holding = `The snapshot ${JSON.stringify(name)} holds generation ${held.generation}`;
    throw new ApiError('invalid-request', `${holding}. Delete it first to use its name again.`);
  }

  /** Succeeds whether or not it exists. */
  async releaseSnapshot(index: string, name: string): Promise<void> {
    await this.store.catalog.setSnapshot((await this.entryOf(index)).uid, name, undefined);
  }

  private async addSnapshot(entry: IndexEntry, name: string, request: SnapshotRequest): Promise<IndexEntry> {
    if (entry.snapshots.length >= MAX_SNAPSHOTS) {
      throw new ApiError('limit-exceeded', `An index may have at most ${MAX_SNAPSHOTS} snapshots.`);
    }
    const { manifests } = this.store.index(entry);
    const { generation } = await (request.generation === undefined
      ? manifests.latest()
      : manifests.at(request.generation));
    const changed = await this.store.catalog.setSnapshot(entry.uid, name, generation);
    await this.readers.catchUp(entry.name);
    return changed;
  }

  private async entryOf(name: string): Promise<IndexEntry> {
    const entry = await this.store.catalog.find(name);
    if (!entry) throw indexNotFound(name);
    return entry;
  }
}
