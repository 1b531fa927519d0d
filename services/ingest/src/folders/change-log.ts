import { readFile } from 'node:fs/promises';
import { parseMetadata } from '@skerry/extract';
import { FILES_INDEX, messageOf, READ_AGAIN, type FileEvent, type IndexEntry, type Store } from '@skerry/store';
import type { LogWriter } from '../log/log-writer.js';
import { FolderTree } from './folder-tree.js';
import { inspect, type FileState } from './inspect.js';
import { usableMetadata, withFileFields, withMetadataFields } from './metadata-fields.js';
import type { Root } from './root.js';
import { Settling } from './settling.js';
import { metadataFileOf } from './stamp.js';

export interface ChangeLogParts {
  readonly store: Store;
  readonly writer: LogWriter;
  readonly roots: readonly Root[];
  /** Whether the indexers can read the folders themselves. Otherwise files' bytes go through the store. */
  readonly inPlace: boolean;
  readonly maxFileBytes: number;
  readonly maxFields: number;
  readonly onUnreadable: (path: string, error: unknown) => void;
}

export interface Recorded {
  /** Undefined if there was nothing to log. */
  readonly batch?: { readonly index: IndexEntry; readonly sequence: number };
  /** Still being written. */
  readonly unsettled: string[];
  /** Did not fit in the batch. */
  readonly leftOver: string[];
}

const BATCH_BYTES = 8 * 1024 * 1024;
const MAX_METADATA_BYTES = 1024 * 1024;
const FORBIDDEN = 'forbidden';

/**
 * Logs the present state of files, and remembers the stamp that it logged for each. Looking and logging are one step,
 * and steps take turns, so an older state of a file never gets a later version.
 */
export class ChangeLog {
  stamps = new FolderTree<string>();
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
      if (stamp === READ_AGAIN && this.stamps.get(id) !== undefined) this.stamps.set(id, stamp);
    }
  }

  record(ids: readonly string[]): Promise<Recorded> {
    return this.#inTurn(async () => {
      const { changed, gone, ...rest } = await this.#sort(ids);
      const files = await Promise.all(changed.map(([id, state]) => this.#eventFor(id, state)));
      const deletes = await this.#reallyGone(gone, ids);
      if (files.length + deletes.length === 0) return rest;
      const sequence = await this.#append(await this.#withFields(files), deletes);
      this.#mayHaveMissed = true;
      for (const { id, stamp } of files) this.stamps.set(id, stamp);
      for (const id of deletes) this.stamps.delete(id);
      return { ...rest, batch: { index: this.#index, sequence } };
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
    const states = await Promise.all(
      ids.map(async (id): Promise<[string, FileState]> => {
        const root = this.#rootOf(id);
        return [id, root ? await inspect(root, id, maxFileBytes) : { kind: 'gone' }];
      }),
    );
    const changed: [string, FileState & { kind: 'file' | 'forbidden' }][] = [];
    const [gone, unsettled, leftOver]: [string[], string[], string[]] = [[], [], []];
    let bytes = 0;
    for (const [id, state] of states) {
      const logged = this.stamps.get(id);
      if (state.kind !== 'file') this.#settling.forget(id);
      if (state.kind === 'unknown') onUnreadable(id, state.error);
      if (state.kind === 'gone' && logged !== undefined) gone.push(id);
      // There may be no such file, unless it is known from before.
      if (state.kind === 'forbidden' && logged !== undefined && logged !== FORBIDDEN) changed.push([id, state]);
      if (state.kind !== 'file' || state.stamp === logged) continue;
      const size = state.stats.size > maxFileBytes ? 0 : state.stats.size;
      if (bytes > 0 && bytes + size > BATCH_BYTES) {
        leftOver.push(id);
      } else if (this.#settling.shouldWait(id, state.stats, state.metadata, store.clock.now())) {
        unsettled.push(id);
      } else {
        changed.push([id, state]);
        bytes += size;
      }
    }
    return { changed, gone, unsettled, leftOver };
  }

  /** Asks after the files were looked at, to catch an unmount in between, and always, so a root knows it had files. */
  async #reallyGone(gone: string[], all: readonly string[]): Promise<string[]> {
    for (const root of this.parts.roots) {
      if (all.some((id) => root.holds(id)) && !(await root.isPresent())) gone = gone.filter((id) => !root.holds(id));
    }
    return gone;
  }

  async #eventFor(id: string, state: FileState & { kind: 'file' | 'forbidden' }): Promise<FileEvent> {
    if (state.kind === 'forbidden') {
      return { id, stamp: FORBIDDEN, size: 0, modified: 0, content: unreadable(state.detail) };
    }
    const root = this.#rootOf(id)!;
    const { size, mtimeMs } = state.stats;
    const metadata = state.metadata && (await this.#readMetadata(root, metadataFileOf(id), state.metadata.size));
    const content = await this.#contentOf(root, id, size);
    return { id, stamp: state.stamp, size, modified: Math.floor(mtimeMs), content, metadata };
  }

  async #contentOf(root: Root, id: string, size: number): Promise<FileEvent['content']> {
    const { maxFileBytes, inPlace, store } = this.parts;
    if (size > maxFileBytes) {
      const detail = `The file has ${size} bytes, and --max-file-bytes allows ${maxFileBytes}.`;
      return { failure: { reason: 'too-large', detail } };
    }
    if (inPlace) return { path: root.pathOf(id) };
    let bytes: Uint8Array;
    try {
      bytes = await readFile(root.systemPathOf(id));
    } catch (error) {
      return unreadable(messageOf(error));
    }
    return store.index(this.#index).blobs.put(bytes);
  }

  async #readMetadata(root: Root, id: string, size: number): Promise<FileEvent['metadata']> {
    try {
      if (size > MAX_METADATA_BYTES) throw new Error(`It is larger than ${MAX_METADATA_BYTES} bytes.`);
      return [...(await parseMetadata(await readFile(root.systemPathOf(id))))];
    } catch (error) {
      this.parts.onUnreadable(root.pathOf(id), error);
      return undefined;
    }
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
  async #append(files: FileEvent[], ids: string[]): Promise<number> {
    const { writer } = this.parts;
    const sequences = await Promise.all([
      ids.length > 0 ? writer.append(this.#index, { kind: 'deletes', ids }) : 0,
      files.length > 0 ? writer.append(this.#index, { kind: 'files', files }) : 0,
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

function unreadable(detail: string): FileEvent['content'] {
  return { failure: { reason: 'unreadable', detail } };
}
