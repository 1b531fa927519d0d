import { randomUUID } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ApiError } from '@skerry/api';
import { DiskDirectory, IndexReader, IndexWriter } from '@skerry/engine';
import { Turns } from '../../turns.js';
import type { Resources } from '../host.js';
import { SharedReader } from '../indices/shared-reader.js';
import { refusal, shown } from '../protocol/refusal.js';
import { entryWriter, schemaOf, type Entry, type SuggesterKind, type SuggesterState } from './suggester-kinds.js';

export interface Suggester {
  readonly state: SuggesterState;
  readonly shared: SharedReader;
}

/** Entries, in batches between which the event loop can run. */
export type Entries = AsyncIterable<readonly Entry[]>;

/** The suggesters of a started index. Each has a folder, and the index's state says which of its commits is durable. */
export class Suggesters {
  readonly #byName = new Map<string, Suggester>();
  readonly #turns = new Turns();
  #building: string | undefined;
  #isClosed = false;

  private constructor(
    private readonly root: string,
    /** What the index's saved state names, or is about to. */
    private durable: readonly SuggesterState[],
    private readonly resources: Resources,
  ) {}

  static async open(root: string, states: readonly SuggesterState[], resources: Resources): Promise<Suggesters> {
    const suggesters = new Suggesters(root, states, resources);
    for (const state of states) {
      // A backup has no suggesters, so the index must start without them.
      await suggesters.#open(state, state.generation).catch((error: unknown) => {
        resources.log.warn({ err: error }, `The suggester "${state.name}" cannot be opened. Build it again.`);
      });
    }
    await suggesters.#sweep();
    return suggesters;
  }

  get(name: string, path: string): Suggester {
    const suggester = this.#byName.get(name);
    if (!suggester) throw refusal(path, `suggester ${shown(name)} was not yet built; call buildSuggest first`);
    return suggester;
  }

  /** Replaces any of that name, and gives the number of entries. If it fails, the old one stays. */
  build(name: string, kind: SuggesterKind, entries: Entries): Promise<number> {
    return this.#turns.take(() => this.#write({ ...kind, name, folder: randomUUID() }, entries));
  }

  update(name: string, path: string, entries: Entries): Promise<number> {
    return this.#turns.take(() => {
      const { state } = this.get(name, path);
      if (state.match !== 'infix')
        throw refusal(path, `only an InfixSuggester can be updated, and "${name}" is not one`);
      return this.#write(state, entries, state.generation);
    });
  }

  async commit(save: (states: readonly SuggesterState[]) => Promise<void>): Promise<void> {
    const unopened = this.durable.filter(({ name }) => !this.#byName.has(name));
    const states = [...unopened, ...Array.from(this.#byName.values(), ({ state }) => state)];
    this.durable = [...this.durable, ...states];
    await save(states);
    this.durable = states;
    await this.#sweep();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#turns.take(() => {
      for (const { shared } of this.#byName.values()) shared.release();
      this.#byName.clear();
    });
  }

  async #write(state: Omit<SuggesterState, 'generation'>, entries: Entries, commit?: number): Promise<number> {
    this.#checkOpen();
    this.#building = state.folder;
    const isDurable = (generation: number) =>
      this.durable.some((each) => each.folder === state.folder && each.generation === generation);
    let writer: IndexWriter | undefined;
    try {
      writer = await IndexWriter.open(new DiskDirectory(join(this.root, state.folder)), {
        schema: schemaOf(state),
        threads: 1,
        commit,
        keepCommits: (commits) => commits.filter(({ generation }) => generation === commit || isDurable(generation)),
      });
      const { accepted, rejected } = await writer.addJsonLines(this.#lines(state, entries));
      if (rejected[0])
        throw new ApiError('invalid-document', `entry ${rejected[0].line} is refused. ${rejected[0].detail}`);
      await writer.close();
      this.#checkOpen();
      await this.#open(state);
      return accepted;
    } finally {
      await writer?.rollback();
      this.#building = undefined;
      await this.#sweep();
    }
  }

  async *#lines(kind: SuggesterKind, entries: Entries): AsyncGenerator<string> {
    const write = entryWriter(kind);
    for await (const batch of entries) {
      this.#checkOpen();
      yield batch.map(write).join('');
    }
  }

  async #open(state: Omit<SuggesterState, 'generation'>, commit?: number): Promise<void> {
    const reader = await IndexReader.open(new DiskDirectory(join(this.root, state.folder)), { commit });
    const shared = await SharedReader.open(this.resources.pool, reader);
    this.#byName.get(state.name)?.shared.release();
    this.#byName.set(state.name, { state: { ...state, generation: reader.generation }, shared });
  }

  async #sweep(): Promise<void> {
    for (const folder of await readdir(this.root).catch(() => [])) {
      const states = [...this.durable, ...Array.from(this.#byName.values(), ({ state }) => state)];
      const isNeeded = folder === this.#building || states.some((state) => state.folder === folder);
      // What cannot be removed now only takes room, and the next sweep tries again.
      if (!isNeeded) await rm(join(this.root, folder), { recursive: true, force: true }).catch(() => undefined);
    }
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new ApiError('invalid-request', "the index isn't started any more");
  }
}
