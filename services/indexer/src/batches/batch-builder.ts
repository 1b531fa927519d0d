import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { decodePlainData } from '@skerry/api';
import type { Query } from '@skerry/engine';
import {
  deletesIn,
  versionedEntries,
  type Batch,
  type SegmentEntry,
  type Store,
  type StoredIndex,
} from '@skerry/store';
import type { BuiltBatch } from '../commit/apply-batches.js';
import { localSegments } from '../threads/local-segment.js';
import { BuildCrash, type SegmentWork } from '../threads/segment-work.js';
import { buildInPieces } from './build-in-pieces.js';
import type { BuildPart, BuiltSegment } from './build-segments.js';
import { readFiles, type TextExtractor } from './read-files.js';

/** Turns a batch into uploaded segments, which no generation holds yet. */
export class BatchBuilder {
  constructor(
    private readonly store: Store,
    private readonly work: SegmentWork,
    private readonly extractor: TextExtractor,
  ) {}

  async build(index: StoredIndex, batch: Batch): Promise<BuiltBatch> {
    const { sequence, writtenAt } = batch;
    const [first] = versionedEntries(batch);
    if (first?.[0].kind === 'matches') {
      return {
        sequence,
        writtenAt,
        segments: [],
        deletes: await this.#matchesOf(index, batch, first[0].query, first[1]),
      };
    }
    const segments = batch.entries.some(({ kind }) => kind !== 'deletes') ? await this.#upload(index, batch) : [];
    return { sequence, writtenAt, segments, deletes: deletesIn(batch) };
  }

  /** Every earlier batch must have been applied. Later ones change nothing: what they replace is gone either way. */
  async #matchesOf(index: StoredIndex, batch: Batch, query: string, version: number): Promise<BuiltBatch['deletes']> {
    const { schema } = await this.store.catalog.entry(index.uid, batch.revision);
    const segments = await localSegments(index, (await index.manifests.latest()).segments);
    const task = { schema: schema.toJSON(), segments, query: decodePlainData(Buffer.from(query)) as Query, version };
    return (await this.work.match(task)).map((id) => ({ id, version }));
  }

  async #upload(index: StoredIndex, batch: Batch): Promise<SegmentEntry[]> {
    const { scratchDirectory, clock } = this.store;
    const token = clock.token();
    try {
      const built = await this.#buildFiles(index, batch, join(scratchDirectory, token));
      return await Promise.all(
        built.map(async ({ path, ...segment }) => {
          return { name: await index.files.putSegment(path), ...segment, sequence: batch.sequence, deleted: 0 };
        }),
      );
    } finally {
      // What a failed or crashed attempt left: above all on a full disk, which each retry would fill further.
      for (const name of await readdir(scratchDirectory)) {
        if (name.startsWith(token)) await rm(join(scratchDirectory, name), { force: true });
      }
    }
  }

  async #buildFiles(index: StoredIndex, batch: Batch, pathPrefix: string): Promise<BuiltSegment[]> {
    const { schema, shards } = await this.store.catalog.entry(index.uid, batch.revision);
    const task = { schema: schema.toJSON(), shards, pathPrefix };
    try {
      return await this.work.build({ ...task, parts: await this.#partsOf(index, batch) });
    } catch (error) {
      // The batch's memory went with the thread.
      const again = error instanceof BuildCrash && (await index.log.read(batch.sequence));
      if (!again) throw error;
      return buildInPieces(this.work, { ...task, parts: await this.#partsOf(index, again) });
    }
  }

  async #partsOf(index: StoredIndex, batch: Batch): Promise<BuildPart[]> {
    const parts: BuildPart[] = [];
    for (const [entry, firstVersion] of versionedEntries(batch)) {
      if (entry.kind === 'documents') parts.push({ firstVersion, lines: entry.lines });
      if (entry.kind === 'files') parts.push({ firstVersion, files: await readFiles(index, entry, this.extractor) });
    }
    return parts;
  }
}
