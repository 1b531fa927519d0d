import { Inject, Injectable } from '@nestjs/common';
import {
  ApiError,
  describeIndex,
  type Failure,
  type FailuresOptions,
  type IndexStatus,
  problemOf,
  type ReadOptions,
} from '@skerry/api';
import { type Caller, SETTINGS, type Settings, UnloggedChanges } from '@skerry/service';
import { isStoreError, liveDocuments, shardOf } from '@skerry/store';
import type { Replica } from '../replica/replica.js';
import { Replicas } from '../replica/replicas.js';
import { ShardRouter } from '../shards/shard-router.js';
import { withinTimeout } from '../timed-caller.js';

/** Tells what the indexes hold, as this replica's searches see them. */
@Injectable()
export class IndexesService {
  constructor(
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(ShardRouter) private readonly shards: ShardRouter,
    @Inject(UnloggedChanges) private readonly unlogged: UnloggedChanges,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async list(caller: Caller): Promise<IndexStatus[]> {
    const skipDeleted = (error: unknown) => {
      if (problemOf(error).code !== 'index-not-found') throw error;
      return [];
    };
    const replicas = await this.replicas.all();
    return (await Promise.all(replicas.map((replica) => this.statusOf(replica, caller).catch(skipDeleted)))).flat();
  }

  async status(name: string, caller: Caller): Promise<IndexStatus> {
    return this.statusOf(await this.replicas.named(name), caller);
  }

  /** The document as JSON text. */
  async document(name: string, id: string, given: Caller, point: ReadOptions = {}): Promise<string> {
    const caller = withinTimeout(given, this.settings);
    const replica = await this.replicas.named(name);
    const onlyShard = shardOf(id, replica.index.entry.shards);
    const json = await this.shards.hold(replica, point, caller, (reading) =>
      this.shards.read({ ...reading, onlyShard }, (searcher) => searcher.get(id, { lazy: true })),
    );
    if (json !== undefined) return json;
    throw new ApiError(
      'document-not-found',
      `The index ${JSON.stringify(name)} has no document ${JSON.stringify(id)}.`,
    );
  }

  async failures(name: string, caller: Caller, { minSequence, ...filter }: FailuresOptions = {}): Promise<Failure[]> {
    const replica = await this.replicas.named(name);
    return replica.read({ minSequence }, withinTimeout(caller, this.settings), ({ manifest }) =>
      replica.index.failures(manifest, filter),
    );
  }

  private statusOf(replica: Replica, caller: Caller): Promise<IndexStatus> {
    // Counted before the log is: a change that moves there meanwhile may be counted twice, but is never missed.
    const unlogged = this.unlogged.count(replica.name);
    const unknown = (error: unknown) => {
      if (!isStoreError(error, 'unavailable')) throw error;
      return undefined;
    };
    return replica.read({}, withinTimeout(caller, this.settings), async ({ manifest }) => ({
      ...describeIndex(replica.index.entry),
      documents: liveDocuments(manifest),
      generation: manifest.generation,
      sequence: manifest.watermark,
      lagMs: replica.lagMs,
      ...(replica.index.entry.snapshots.length > 0 && { snapshots: replica.index.entry.snapshots }),
      pending: await replica.index.pending(manifest).then((logged) => unlogged + logged, unknown),
    }));
  }
}
