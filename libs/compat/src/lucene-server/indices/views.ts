import { ApiError } from '@skerry/api';
import type { IndexReader, SearchPool } from '@skerry/engine';
import type { Fields } from '../fields/fields.js';
import { SharedReader } from './shared-reader.js';
import { View } from './view.js';

/** Each holds open files, however young it is. */
const MAX_RETAINED = 1000;
const PRUNE_MS = 1000;

export const notStarted = (name: string) =>
  new ApiError('invalid-request', `index "${name}" isn't started; call startIndex first`);

/** The searcher versions of a started index. */
export class Views {
  /** Ascending. The last is the current one. */
  #retained: View[] = [];
  readonly #snapshots = new Map<string, View>();
  readonly #waiters = new Set<() => void>();
  readonly #pruning = setInterval(() => this.#prune(), PRUNE_MS).unref();
  /** Starting from the time keeps a version from naming another view after a restart. */
  #lastVersion = Date.now();
  #isClosed = false;

  constructor(
    private readonly indexName: string,
    private readonly pool: SearchPool,
    private readonly maxAgeMs: () => number,
  ) {}

  get retained(): readonly View[] {
    return this.#retained;
  }

  get current(): View {
    const view = this.#retained.at(-1);
    if (!view) throw notStarted(this.indexName);
    return view;
  }

  /** Takes over the reader. A replica gives the version that its primary chose. */
  async publish(reader: IndexReader, fields: Fields, indexGen: number, version?: number): Promise<void> {
    const view = new View(await this.#share(reader), fields, version ?? ++this.#lastVersion, indexGen);
    this.#keep((other) => other.version < view.version);
    for (const other of this.#retained) other.supersededAt ??= Date.now();
    this.#retained.push(view);
    this.#prune();
    this.#wake();
  }

  /** Notes that the writes up to this one left the current view as it was. */
  advance(indexGen: number): void {
    this.current.indexGen = indexGen;
    this.#wake();
  }

  withVersion(version: number): View | undefined {
    this.#prune();
    return [...this.#retained, ...this.#snapshots.values()].find((view) => view.version === version);
  }

  ofSnapshot(id: string): View | undefined {
    return this.#snapshots.get(id);
  }

  async addSnapshot(id: string, reader: IndexReader, fields: Fields): Promise<void> {
    this.#snapshots.set(id, new View(await this.#share(reader), fields, ++this.#lastVersion, 0));
  }

  dropSnapshot(id: string): void {
    this.#snapshots.get(id)?.shared.release();
    this.#snapshots.delete(id);
  }

  /** Waits for a view that makes `isMet` true. False if the time runs out, the caller leaves or the index stops. */
  until(isMet: () => boolean, timeoutMs: number, signal: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (result: boolean): void => {
        clearTimeout(timer);
        this.#waiters.delete(look);
        signal.removeEventListener('abort', look);
        resolve(result);
      };
      const look = (): void => {
        if (this.#isClosed || signal.aborted) end(false);
        else if (isMet()) end(true);
      };
      const timer = setTimeout(end, timeoutMs, false);
      this.#waiters.add(look);
      signal.addEventListener('abort', look);
      look();
    });
  }

  /** Searches under way finish. */
  close(): void {
    this.#isClosed = true;
    clearInterval(this.#pruning);
    this.#keep(() => false);
    for (const id of this.#snapshots.keys()) this.dropSnapshot(id);
    this.#wake();
  }

  async #share(reader: IndexReader): Promise<SharedReader> {
    const shared = await SharedReader.open(this.pool, reader);
    if (!this.#isClosed) return shared;
    shared.release();
    throw notStarted(this.indexName);
  }

  #wake(): void {
    for (const look of this.#waiters) look();
  }

  #prune(): void {
    const oldest = Date.now() - this.maxAgeMs();
    const first = this.#retained.length - MAX_RETAINED;
    this.#keep(({ supersededAt = Infinity }, index) => supersededAt > oldest && index >= first);
  }

  /** Lets go of the others. */
  #keep(isKept: (view: View, index: number) => boolean): void {
    const kept: View[] = [];
    for (const [index, view] of this.#retained.entries()) {
      if (isKept(view, index)) kept.push(view);
      else view.shared.release();
    }
    this.#retained = kept;
  }
}
