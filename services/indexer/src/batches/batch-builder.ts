import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  deletesIn,
  LEDGER,
  versionedEntries,
  type Batch,
  type SegmentEntry,
  type Store,
  type StoredIndex,
} from '@skerry/store';
import type { BuiltBatch } from '../commit/apply-batches.js';
import type { SegmentWork } from '../threads/segment-work.js';
import type { BuildPart, BuildTask } from './build-segments.js';
import { readFiles, type TextExtractor } from './read-files.js';

/** Turns a batch into uploaded segments, which no generation holds yet. */
export class BatchBuilder {
  constructor(
    private readonly store: Store,
    private readonly work: SegmentWork,
    private readonly extractor: TextExtractor,
  ) {}

  async build(index: StoredIndex, batch: Batch): Promise<BuiltBatch> {
    const { schema, shards } = await this.store.catalog.entry(index.uid, batch.revision);
    const parts: BuildPart[] = [];
    for (const [entry, firstVersion] of versionedEntries(batch)) {
      if (entry.kind === 'documents') parts.push({ firstVersion, lines: entry.lines });
      if (entry.kind === 'files')
        parts.push({ firstVersion, files: await readFiles(index, entry.files, this.extractor) });
    }
    const task = { schema: schema.toJSON(), shards, parts };
    const segments = parts.length > 0 ? await this.#buildSegments(index, batch.sequence, task) : [];
    return { sequence: batch.sequence, writtenAt: batch.writtenAt, segments, deletes: deletesIn(batch) };
  }

  async #buildSegments(
    index: StoredIndex,
    sequence: number,
    task: Omit<BuildTask, 'pathPrefix'>,
  ): Promise<SegmentEntry[]> {
    const pathPrefix = join(this.store.scratchDirectory, this.store.clock.token());
    try {
      const built = await this.work.build({ ...task, pathPrefix });
      return await Promise.all(
        built.map(async ({ path, ...segment }) => {
          return { name: await index.files.putSegment(path), ...segment, sequence, deleted: 0 };
        }),
      );
    } catch (error) {
      // Above all on a full disk, which each retry would otherwise fill further.
      for (let shard = LEDGER; shard < task.shards; shard++) await rm(`${pathPrefix}.${shard}.seg`, { force: true });
      throw error;
    }
  }
}
