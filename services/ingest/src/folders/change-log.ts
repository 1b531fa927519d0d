import type { Pattern } from '@skerry/extract';
import {
  FILES_INDEX,
  READ_AGAIN,
  READ_ALONE,
  SLOW_FILE_MS,
  type FileEvent,
  type IndexEntry,
  type Store,
} from '@skerry/store';
import type { LogWriter } from '../log/log-writer.js';
import { Absences } from './absences.js';
import { eventFor, type FileEventParts, FORBIDDEN, type LoggableState } from './file-event.js';
import { FolderTree, parentOf } from './folder-tree.js';
import { inspect, type FileState } from './inspect.js';
import { usableMetadata, withFileFields, withMetadataFields } from './metadata-fields.js';
import { Mounts } from './mounts.js';
import { markOf } from './patterns.js';
import type { Root } from './root.js';
import { Settling } from './settling.js';

export interface ChangeLogParts extends FileEventParts {
  readonly store: Store;
  readonly writer: LogWriter;
  readonly roots: readonly Root[];
  readonly patterns: readonly Pattern[];
  readonly maxFields: number;
  readonly onAbsent: (path: string) => void;
}

export interface LoggedBatch {
  readonly index: IndexEntry;
  readonly sequence: number;
  /** The stamps that it gave its files. */
  readonly stamps: ReadonlyMap<string, string>;
  /** A time before it was logged. */
  readonly began: number;
}

export interface Recorded {
  /** Undefined if there was nothing to log. */
  readonly batch?: LoggedBatch;
  /** Still being written. */
  readonly unsettled: string[];
  /** Did not fit in the batch. */
  readonly leftOver: string[];
}

const BATCH_BYTES = 8 * 1024 * 1024;
/** Two photographs fill a batch, and whatever has been looked at beyond them must be looked at again for the next. */
const LOOKS_AT_ONCE = 16;

/**
 * Logs the present state of files, and remembers the stamp that it logged for each. Looking and logging are one step,
 * and steps take turns, so an older state of a file never gets a later version.
 */
export class ChangeLog {
  stamps = new FolderTree<string>();
  readonly absences: Absences;
  readonly #settling = new Settling();
  #index: IndexEntry;
  #lastStep: Promise<unknown> = Promise.resolve();
  #loadedFrom: string | undefined;
  /** Whether an indexer may have failed to reach a logged file since the last look. */
  #mayHaveMissed = false;

  private constructor(
    private readonly parts: ChangeLogParts,
    index: IndexEntry,
  ) {
    this.#index = index;
    this.absences = new Absences({ ...parts, stamps: () => this.stamps });
  }

  static async open(parts: ChangeLogParts): Promise<ChangeLog> {
    return new ChangeLog(parts, await parts.store.catalog.define(FILES_INDEX, withFileFields));
  }

  /** As far as this process has seen. */
  get isIndexDeleted(): boolean {
    return !this.parts.store.catalog.cachedByUid(this.#index.uid);
  }

  /** Resolves when the steps begun so far have ended. */
  async idle(): Promise<void> {
    await this.#lastStep;
  }

  /** Resolves when all that is in the log now is committed, an earlier run's batches included. */
  async committed(signal: AbortSignal): Promise<void> {
    const { log, manifests } = this.parts.store.index(this.#index);
    const last = (await log.unapplied(await manifests.latest())).at(-1);
    if (last) await this.parts.writer.committed(this.#index, last.sequence, signal);
  }

  /** Brings `stamps` in line with the store before a scan, and makes the index again if it was deleted. */
  async load(): Promise<void> {
    if (this.#loadedFrom !== this.#index.uid || this.isIndexDeleted) return this.#inTurn(() => this.#loadAll());
    if (!this.#mayHaveMissed) return;
    // Not in turn, so that no save waits for it: marking a file to be read again is right at any time.
    const index = this.parts.store.index(this.#index);
    this.#mayHaveMissed = false;
    if ((await index.pending(await index.manifests.latest())) > 0) this.#mayHaveMissed = true;
    for (const [id, stamp] of await index.fileStamps()) {
      if ((stamp === READ_AGAIN || stamp === READ_ALONE) && this.stamps.get(id) !== undefined)
        this.stamps.set(id, stamp);
    }
  }

  /** Waits for a batch's commit, and gives the files that it set aside as slow. */
  async slowFilesOf({ index, sequence, stamps, began }: LoggedBatch, signal: AbortSignal): Promise<string[]> {
    const { store, writer } = this.parts;
    const manifest = await writer.applied(index, sequence, signal);
    if (store.clock.now() - began < SLOW_FILE_MS) return [];
    const setAside = await store.index(index).slowFiles(manifest, [...stamps.keys()]);
    // One that has been logged again since is the later batch's affair.
    const slow = setAside.filter((id) => this.stamps.get(id) === stamps.get(id));
    for (const id of slow) this.stamps.set(id, READ_ALONE);
    return slow;
  }

  /** @param alone Whether the indexer may take its time over these files. */
  record(ids: readonly string[], alone = false): Promise<Recorded> {
    return this.#inTurn(async () => {
      const { changed, gone, lookedAt, ...rest } = await this.#sort(ids);
      const index = this.parts.store.index(this.#index);
      const files = await Promise.all(
        changed.map(([id, state]) => eventFor(this.#rootOf(id)!, id, state, index, this.parts)),
      );
      const deletes = await this.absences.reallyGone(gone, lookedAt);
      if (files.length + deletes.length === 0) return rest;
      const began = this.parts.store.clock.now();
      const sequence = await this.#append(await this.#withFields(files), deletes, alone);
      this.absences.settled(lookedAt);
      this.#mayHaveMissed = true;
      for (const { id, stamp } of files) this.stamps.set(id, stamp);
      for (const id of deletes) this.stamps.delete(id);
      const stamps = new Map(files.map(({ id, stamp }) => [id, stamp]));
      return { ...rest, batch: { index: this.#index, sequence, stamps, began } };
    });
  }

  async #loadAll(): Promise<void> {
    const { store } = this.parts;
    this.#index = await store.catalog.define(FILES_INDEX, withFileFields);
    const stamps = new FolderTree<string>();
    for (const [id, stamp] of await store.index(this.#index).fileStamps()) stamps.set(id, stamp);
    this.stamps = stamps;
    this.#loadedFrom = this.#index.uid;
    this.#mayHaveMissed = true;
  }

  async #sort(ids: readonly string[]) {
    const { maxFileBytes, store, onUnreadable } = this.parts;
    const look = this.#looker();
    const changed: [string, LoggableState][] = [];
    const [lookedAt, gone, unsettled, tooMuch]: [string[], string[], string[], string[]] = [[], [], [], []];
    let bytes = 0;
    while (lookedAt.length < ids.length && tooMuch.length === 0) {
      const some = ids.slice(lookedAt.length, lookedAt.length + LOOKS_AT_ONCE);
      lookedAt.push(...some);
      for (const [id, state] of await Promise.all(some.map(look))) {
        const logged = this.stamps.get(id);
        if (state.kind !== 'file') this.#settling.forget(id);
        if (state.kind === 'unknown') onUnreadable(id, state.error);
        if (state.kind === 'gone' && logged !== undefined) gone.push(id);
        // There may be no such file, unless it is known from before.
        if (state.kind === 'forbidden' && logged !== undefined && logged !== FORBIDDEN) changed.push([id, state]);
        if (state.kind !== 'file' || state.stamp === logged) continue;
        const size = state.stats.size > maxFileBytes ? 0 : state.stats.size;
        if (bytes > 0 && bytes + size > BATCH_BYTES) {
          tooMuch.push(id);
        } else if (this.#settling.shouldWait(id, state.stats, state.metadata, store.clock.now())) {
          unsettled.push(id);
        } else {
          changed.push([id, state]);
          bytes += size;
        }
      }
    }
    return { changed, gone, lookedAt, unsettled, leftOver: [...tooMuch, ...ids.slice(lookedAt.length)] };
  }

  /** For one step, since it remembers mounts. */
  #looker(): (id: string) => Promise<[string, FileState]> {
    const { maxFileBytes, patterns } = this.parts;
    const patternsMark = markOf(patterns);
    const mounts = new Mounts();
    return async (id) => {
      const root = this.#rootOf(id);
      if (!root) return [id, { kind: 'gone' }];
      const mountDepth = await mounts.depthOf(root, id === root.id ? id : parentOf(id));
      return [id, await inspect(root, id, { maxFileBytes, patternsMark, mountDepth })];
    };
  }

  async #withFields(files: FileEvent[]): Promise<FileEvent[]> {
    const { store, maxFields } = this.parts;
    let { schema } = store.index(this.#index).entry;
    if (withMetadataFields(schema, files, { maxFields }) !== schema) {
      ({ schema } = await store.catalog.define(FILES_INDEX, (current) =>
        withMetadataFields(withFileFields(current), files, { maxFields }),
      ));
    }
    return files.map((file) => ({ ...file, metadata: usableMetadata(schema, file) }));
  }

  /** Together, so that a renamed file is usually one commit. */
  async #append(files: FileEvent[], ids: string[], alone: boolean): Promise<number> {
    const { writer, patterns } = this.parts;
    const sequences = await Promise.all([
      ids.length > 0 ? writer.append(this.#index, { kind: 'deletes', ids }) : 0,
      files.length > 0 ? writer.append(this.#index, { kind: 'files', files, patterns, alone }) : 0,
    ]);
    return Math.max(...sequences);
  }

  #rootOf(id: string): Root | undefined {
    return this.parts.roots.find((root) => root.holds(id));
  }

  #inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#lastStep.then(step);
    this.#lastStep = result.catch(() => undefined);
    return result;
  }
}
