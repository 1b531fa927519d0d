import { Inject, Injectable } from '@nestjs/common';
import { checkIndexName, describeIndex, type IndexDefinition, type IndexDescription, indexNotFound } from '@skerry/api';
import { Schema, type SchemaDefinition } from '@skerry/engine';
import { JobQueue } from '@skerry/queue';
import { SETTINGS, type Settings } from '@skerry/service';
import { Store } from '@skerry/store';

/** Creates, extends and deletes indexes. */
@Injectable()
export class IndexAdminService {
  constructor(
    @Inject(Store) private readonly store: Store,
    @Inject(JobQueue) private readonly queue: JobQueue,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async define(name: string, { shards, ...change }: IndexDefinition): Promise<IndexDescription> {
    checkIndexName(name);
    const { maxFields } = this.settings;
    const extend = (current = new Schema()) => current.extend(change as SchemaDefinition, { maxFields });
    return describeIndex(await this.store.catalog.define(name, extend, { shards }));
  }

  async delete(name: string): Promise<void> {
    const entry = await this.store.catalog.find(name);
    if (!entry || !(await this.store.catalog.delete(name))) throw indexNotFound(name);
    // Searchers then let go of its files at once, and not at their next poll.
    await this.queue.publish({ index: entry.uid, generation: 0 });
  }
}
