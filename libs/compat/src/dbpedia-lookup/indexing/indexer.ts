import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ApiError, parseSearchRequest } from '@skerry/api';
import { Schema, type SchemaDefinition } from '@skerry/engine';
import type { Caller } from '@skerry/service';
import type { StandInContext, Writes } from '../../stand-in.js';
import { Turns } from '../../turns.js';
import { definitionsOf } from '../field-types.js';
import { ignoreMissingIndex } from '../missing-index.js';
import type { ServerConfig } from '../server-config.js';
import { collect } from './collect.js';
import { readAdditions, withAdditions } from './documents.js';
import { Downloads } from './downloads.js';
import type { IndexField, RunRequest } from './index-config.js';
import { RdfWorker } from './rdf-worker.js';

const MAX_WAITING = 32;
const BATCH_SIZE = 500;

export interface IndexerOptions extends StandInContext {
  readonly writes: Writes;
  readonly index: string;
  readonly config: ServerConfig;
  readonly cwd: string;
}

/** Runs and clears, one at a time: a run reads each document that it adds to, and another would lose it values. */
export class Indexer {
  private readonly worker: RdfWorker;
  private readonly stopping = new AbortController();
  private readonly turns = new Turns();
  private waiting = 0;

  constructor(private readonly options: IndexerOptions) {
    this.worker = new RdfWorker(options.settings);
  }

  /** Resolves once the documents are searchable. It goes on if the caller leaves. */
  run(request: RunRequest, { requestId }: Caller): Promise<void> {
    return this.inTurn(async () => {
      // One process holds the data directory, so what is in here was left by a crash.
      const scratch = join(this.options.settings.data, 'lookup-run');
      await mkdir(scratch, { recursive: true });
      try {
        const additions = join(scratch, 'additions');
        const fields = await this.gather(request, join(scratch, 'download'), additions).finally(() =>
          this.worker.release(),
        );
        await this.write(fields, additions, { requestId });
      } finally {
        await rm(scratch, { recursive: true, force: true });
      }
    });
  }

  /** The fields go too, so that the next run may give them other types. */
  clear(): Promise<void> {
    const { writes, index } = this.options;
    return this.inTurn(async () => {
      // Defining nothing gives what the store has now, which another process may have made.
      const { shards } = await writes.define(index, {});
      await writes.deleteIndex(index);
      await writes.define(index, { shards });
    });
  }

  async close(): Promise<void> {
    this.stopping.abort(new ApiError('unavailable', 'The server is stopping.'));
    await this.worker.close();
    await this.turns.take(() => undefined);
  }

  private async inTurn(work: () => Promise<void>): Promise<void> {
    if (this.waiting >= MAX_WAITING) throw new ApiError('overloaded', `${MAX_WAITING} runs are waiting already.`);
    this.waiting++;
    await this.turns.take(work).finally(() => this.waiting--);
  }

  /** Leaves what the run adds in a file, and gives the engine's fields for it. */
  private async gather(request: RunRequest, download: string, additions: string): Promise<SchemaDefinition['fields']> {
    const { worker } = this;
    const { settings, log, config, cwd } = this.options;
    const { maxQueryBytes, maxRequestBytes, maxRecordBytes, requestHosts = [], requestRoots = [] } = settings;
    const types = new Map(config.lookupFields.map(({ name, type }) => [name, type]));
    const limits = { types, maxQueryBytes, maxRequestBytes };
    const plan = await worker.take('Reading the config', 'plan', request, limits, requestHosts);
    const fields = await this.definitionsFor(plan.fields);
    const downloads = new Downloads(download, settings, this.stopping.signal);
    await collect(plan, { worker, downloads, settings, log, cwd, roots: [config.folder, ...requestRoots] });
    await worker.take('Gathering the documents', 'save', additions, maxRecordBytes);
    return fields;
  }

  /** Refuses what `define` would, before the long part of the run and without changing the index. */
  private async definitionsFor(indexFields: readonly IndexField[]): Promise<SchemaDefinition['fields']> {
    const { reads, index, settings } = this.options;
    await reads.refresh(index).catch(ignoreMissingIndex);
    const existing = (await reads.schema(index).catch(ignoreMissingIndex)) ?? new Schema();
    const fields = Object.fromEntries(indexFields.flatMap(({ name, type }) => definitionsOf(name, type)));
    for (const { name, type } of indexFields.filter(({ name }) => existing.field(name))) {
      try {
        existing.extend({ fields: Object.fromEntries(definitionsOf(name, type)) });
      } catch {
        const remedy = 'Give it the same type, or call /api/index/clear first.';
        throw new ApiError('invalid-schema', `"${name}" is indexed with another type than ${type}. ${remedy}`);
      }
    }
    existing.extend({ fields }, settings);
    return fields;
  }

  private async write(fields: SchemaDefinition['fields'], path: string, caller: Caller): Promise<void> {
    const { reads, writes, index, settings, log } = this.options;
    const { signal } = this.stopping;
    await writes.define(index, { fields });
    const schema = await reads.schema(index);
    const storedFields = schema.fieldNames.filter((name) => schema.field(name)?.stored !== false);
    const { documents, pending } = await reads.status(index, caller);
    // A run that was cut short may have logged documents that are not searchable yet. Waiting for a write waits for them.
    if (pending !== 0) await writes.deleteByQuery(index, { query: { type: 'none' } }, { wait: true });
    const isEmpty = documents === 0 && pending === 0;

    async function storedOf(ids: readonly string[]): Promise<Map<string, string>> {
      const query = { type: 'termSet', field: 'id', terms: ids };
      const { hits } = await reads.search(
        index,
        parseSearchRequest({ query, limit: ids.length, return: storedFields }),
        caller,
      );
      return new Map(hits.map(({ id, document }) => [id, document]));
    }
    async function* lists(): AsyncIterable<string[]> {
      for await (const batch of readAdditions(path, Math.min(BATCH_SIZE, settings.maxLimit))) {
        signal.throwIfAborted();
        const stored = isEmpty ? undefined : await storedOf(batch.map(([id]) => id));
        yield batch.flatMap((additions) => withAdditions(stored?.get(additions[0]), additions, schema) ?? []);
      }
    }
    const { accepted, rejected, rejectedOmitted = 0 } = await writes.upsert(index, lists(), { wait: true });
    log.info(`The run is done. Documents added or changed: ${accepted}.`);
    if (!rejected[0]) return;
    const counts = `Documents kept: ${accepted}. Refused: ${rejected.length + rejectedOmitted}.`;
    throw new ApiError('invalid-document', `${rejected[0].detail} ${counts}`);
  }
}
