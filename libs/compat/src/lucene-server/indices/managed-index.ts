import { ApiError } from '@skerry/api';
import { IndexWriter } from '@skerry/engine';
import { Turns } from '../../turns.js';
import { Fields } from '../fields/fields.js';
import type { Resources } from '../host.js';
import { read } from '../protocol/parameters.js';
import { Follower, type Primary } from '../replication/follower.js';
import { indexSortOf, sortList } from '../search/sort.js';
import { Suggesters } from '../suggest/suggesters.js';
import type { IndexFolder } from './index-folder.js';
import { bufferBytesOf, timingOf, type LiveSettings, type Settings, type Timing } from './settings.js';
import { ShardWriter } from './shard-writer.js';
import type { IndexState } from './state-files.js';
import { notStarted, Views } from './views.js';

export type Role =
  | { readonly mode: 'standalone' }
  | { readonly mode: 'primary'; readonly primaryGen: number }
  | ({ readonly mode: 'replica' } & Primary);

export interface Started {
  readonly role: Role;
  readonly views: Views;
  readonly suggesters: Suggesters;
  /** What makes new views. */
  readonly source: ShardWriter | Follower;
}

const NEW_STATE: IndexState = { fields: {}, settings: {}, liveSettings: {}, suggesters: [], indexGen: 0 };

export const notCreated = (name: string) =>
  new ApiError('index-not-found', `index ${JSON.stringify(name)} was not yet created`);

/** One index, started or stopped. Whatever changes its state or its life cycle runs in `turn`, one at a time. */
export class ManagedIndex {
  fields = Fields.NONE;
  settings: Settings = {};
  liveSettings: LiveSettings = {};
  #saved = NEW_STATE;
  #started: Started | undefined;
  #isDeleted = false;
  readonly #turns = new Turns();
  /** A replica's follower saves outside `turn`, so saves take turns of their own. */
  readonly #saves = new Turns();

  constructor(
    readonly name: string,
    readonly folder: IndexFolder,
    private readonly resources: Resources,
  ) {}

  get isStarted(): boolean {
    return this.#started !== undefined;
  }

  get started(): Started {
    if (!this.#started) throw notStarted(this.name);
    return this.#started;
  }

  get writer(): ShardWriter {
    const { source } = this.started;
    if (source instanceof ShardWriter) return source;
    throw new ApiError(
      'invalid-request',
      `index "${this.name}" is a replica, which is read-only; send this to its primary`,
    );
  }

  get timing(): Timing {
    return timingOf(this.liveSettings);
  }

  turn<T>(task: () => T | Promise<T>): Promise<T> {
    return this.#turns.take(() => {
      if (this.#isDeleted) throw notCreated(this.name);
      return task();
    });
  }

  /** Goes back to what was last saved. */
  async load(): Promise<void> {
    const state = await this.folder.states.load();
    this.fields = Fields.NONE.register(state.fields, `the saved fields of "${this.name}"`);
    [this.settings, this.liveSettings, this.#saved] = [state.settings, state.liveSettings, state];
  }

  /** A started index keeps the change at its next commit. A stopped one has no commits, so it saves at once. */
  async change(change: Partial<Pick<ManagedIndex, 'fields' | 'settings' | 'liveSettings'>>): Promise<void> {
    const { fields = this.fields, settings = this.settings, liveSettings = this.liveSettings } = change;
    const writer = this.#started?.source instanceof ShardWriter ? this.#started.source : undefined;
    if (!this.#started) await this.#save({ fields: fields.definitions, settings, liveSettings });
    if (change.fields) writer?.addFields(fields);
    [this.fields, this.settings, this.liveSettings] = [fields, settings, liveSettings];
    if (change.fields) await writer?.refresh();
    else writer?.refreshInTime();
  }

  async start(role: Role): Promise<void> {
    if (this.#started) throw new ApiError('invalid-request', `index "${this.name}" was already started`);
    const suggesters = await Suggesters.open(this.folder.suggesters, this.#saved.suggesters, this.resources);
    const views = new Views(this.name, this.resources.pool, () => this.timing.maxAgeMs);
    try {
      const source =
        role.mode === 'replica'
          ? await Follower.start(this, views, role, this.resources)
          : await this.#openWriter(views);
      this.#started = { role, views, suggesters, source };
    } catch (error) {
      views.close();
      await suggesters.close();
      throw error;
    }
  }

  /** Gives the last write that is now durable. */
  async commit(): Promise<number> {
    const { source, suggesters, views } = this.started;
    const { settings, liveSettings } = this;
    const { indexGen } = source instanceof ShardWriter ? source : views.current;
    // A replica's follower saves its fields, and may be saving newer ones than these just now.
    const fields = source instanceof ShardWriter && { fields: this.fields.definitions };
    // The state goes first, so that no committed document has a field that a crash has lost.
    await suggesters.commit((states) =>
      this.#save({ ...fields, settings, liveSettings, suggesters: states, indexGen }),
    );
    if (source instanceof ShardWriter) await source.engine.commit({ userData: source.userData });
    return indexGen;
  }

  /** A replica takes its primary's fields for its own, so that it can take over. */
  async adopt(fields: Fields): Promise<void> {
    await this.#save({ fields: fields.definitions });
    this.fields = fields;
  }

  /** Commits, and stops even if that fails. */
  async stop(): Promise<void> {
    const { source } = this.started;
    // A write that came after the commit would be answered and then lost.
    if (source instanceof ShardWriter) source.refuseWrites();
    try {
      await this.commit();
    } finally {
      await this.rollback();
    }
  }

  async rollback(): Promise<void> {
    await this.#close();
    await this.load();
  }

  async delete(): Promise<void> {
    if (this.#started) await this.#close();
    this.#isDeleted = true;
  }

  async #close(): Promise<void> {
    const { source, views, suggesters } = this.started;
    this.#started = undefined;
    views.close();
    await Promise.all([source.close(), suggesters.close()]);
  }

  #save(change: Partial<IndexState>): Promise<void> {
    return this.#saves.take(async () => {
      const state = { ...this.#saved, ...change };
      if (this.folder.states.generation > 0 && JSON.stringify(state) === JSON.stringify(this.#saved)) return;
      await this.folder.states.save(state);
      this.#saved = state;
      await this.folder.removeOldStates();
    });
  }

  async #openWriter(views: Views): Promise<ShardWriter> {
    const { settings, log } = this.resources;
    const path = 'settings > indexSort';
    const indexSort = indexSortOf(read(sortList, this.settings.indexSort ?? [], path), this.fields, path);
    const sortFields = indexSort.map(({ field }) => [field, this.fields.schema.field(field)!] as const);
    const engine = await IndexWriter.open(this.folder.documents, {
      schema: indexSort.length > 0 ? { fields: Object.fromEntries(sortFields), indexSort } : {},
      threads: settings.indexThreads,
      bufferBytes: bufferBytesOf(this.liveSettings),
      maxPendingMerges: this.settings['concurrentMergeScheduler.maxMergeCount'],
    });
    const writer = new ShardWriter(this, engine, views, this.#saved.indexGen, log);
    try {
      writer.addFields(this.fields);
      await writer.refresh();
      writer.userData = views.current.shared.reader.userData;
      return writer;
    } catch (error) {
      await writer.close();
      throw error;
    }
  }
}
