import { Inject, Injectable } from '@nestjs/common';
import { ApiError, describeIndex, type Failure, type IndexStatus, problemOf } from '@skerry/api';
import { UnloggedChanges } from '@skerry/service';
import { liveDocuments } from '@skerry/store';
import type { Replica } from '../replica/replica.js';
import { Replicas } from '../replica/replicas.js';

/** Tells what the indexes hold, as this replica's searches see them. */
@Injectable()
export class IndexesService {
  constructor(
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(UnloggedChanges) private readonly unlogged: UnloggedChanges,
  ) {}

  async list(): Promise<IndexStatus[]> {
    const skipDeleted = (error: unknown) => {
      if (problemOf(error).code !== 'index-not-found') throw error;
      return [];
    };
    const replicas = await this.replicas.all();
    return (await Promise.all(replicas.map((replica) => this.statusOf(replica).catch(skipDeleted)))).flat();
  }

  async status(name: string): Promise<IndexStatus> {
    return this.statusOf(await this.replicas.named(name));
  }

  /** The document as JSON text. */
  async document(name: string, id: string): Promise<string> {
    const replica = await this.replicas.named(name);
    const json = await replica.read({}, ({ searcher }) => searcher.get(id, { lazy: true }));
    if (json !== undefined) return json;
    throw new ApiError(
      'document-not-found',
      `The index ${JSON.stringify(name)} has no document ${JSON.stringify(id)}.`,
    );
  }

  async failures(name: string): Promise<Failure[]> {
    const replica = await this.replicas.named(name);
    return replica.read({}, ({ manifest }) => replica.index.failures(manifest));
  }

  private statusOf(replica: Replica): Promise<IndexStatus> {
    // Counted before the log is: a change that moves there meanwhile may be counted twice, but is never missed.
    const unlogged = this.unlogged.count(replica.name);
    return replica.read({}, async ({ manifest }) => ({
      ...describeIndex(replica.index.entry),
      documents: liveDocuments(manifest),
      generation: manifest.generation,
      sequence: manifest.watermark,
      pending: unlogged + (await replica.index.pending(manifest)),
    }));
  }
}
