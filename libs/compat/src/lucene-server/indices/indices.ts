import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { ApiError } from '@skerry/api';
import { lockDirectory, type DirectoryLock } from '@skerry/engine/internal';
import { reasonOf, UserError } from '@skerry/service/startup';
import { isWithin } from '../../confinement.js';
import { Turns } from '../../turns.js';
import type { Resources } from '../host.js';
import { refusal } from '../protocol/refusal.js';
import { IndexFolder } from './index-folder.js';
import { isMissing, readJsonFile, writeJsonFile } from './json-file.js';
import { ManagedIndex, notCreated } from './managed-index.js';

const LIST_FILE = 'skerry-indices.json';
const DEFAULT_ROOTS = 'indices';
const ROOT_DIR = 'createIndex > rootDir';

interface Listed {
  readonly name: string;
  /** Absent for one in the state directory, so that this can be moved. */
  readonly rootDir?: string;
}

/** The server's indices, and the list of them in its state directory. */
export class Indices {
  /** An index whose state cannot be read keeps its name, and gives the reason whenever it is used. */
  readonly #byName = new Map<string, ManagedIndex | Error>();
  readonly #turns = new Turns();
  #listed: readonly Listed[] = [];

  private constructor(
    private readonly resources: Resources,
    private readonly lock: DirectoryLock,
  ) {}

  static async open(resources: Resources): Promise<Indices> {
    const { stateDir } = resources.settings;
    let lock: DirectoryLock | undefined;
    try {
      await mkdir(join(stateDir, DEFAULT_ROOTS), { recursive: true });
      const indices = new Indices(resources, (lock = await lockDirectory(stateDir)));
      await indices.#load();
      return indices;
    } catch (error) {
      await lock?.release();
      throw new UserError(`Cannot use the state directory ${stateDir}: ${reasonOf(error).replace(/\.$/, '')}.`);
    }
  }

  get(name: string): ManagedIndex {
    const index = this.#byName.get(name) ?? notCreated(name);
    if (index instanceof Error) throw index;
    return index;
  }

  /** `rootDir` is a real path that requests may name. */
  create(name: string, rootDir: string | undefined): Promise<void> {
    return this.#turns.take(async () => {
      if (this.#byName.has(name)) throw refusal('createIndex > indexName', `index "${name}" already exists`);
      const folder = this.#folderOf({ name, rootDir });
      const owner = this.#listed.find((other) => isWithin(folder.path, this.#folderOf(other).path));
      if (owner)
        throw refusal(ROOT_DIR, `${folder.path} already exists, or is within that of the index "${owner.name}"`);
      try {
        await mkdir(dirname(folder.path), { recursive: true });
        await mkdir(folder.path);
      } catch (error) {
        throw refusal(ROOT_DIR, `cannot create ${folder.path}: ${reasonOf(error)}`);
      }
      const index = new ManagedIndex(name, folder, this.resources);
      try {
        await index.change({});
        await this.#save([...this.#listed, { name, rootDir }]);
      } catch (error) {
        await folder.remove();
        throw error;
      }
      this.#byName.set(name, index);
    });
  }

  delete(name: string): Promise<void> {
    return this.#turns.take(async () => {
      const index = this.#byName.get(name);
      const listed = this.#listed.find((each) => each.name === name);
      if (!index || !listed) throw notCreated(name);
      if (index instanceof ManagedIndex) await index.turn(() => index.delete());
      this.#byName.delete(name);
      await this.#save(this.#listed.filter((each) => each !== listed));
      await this.#folderOf(listed).remove();
    });
  }

  /** Commits and stops every started index. */
  async close(): Promise<void> {
    const indices = await this.#turns.take(() =>
      [...this.#byName.values()].filter((each) => each instanceof ManagedIndex),
    );
    const results = await Promise.allSettled(
      indices.map((index) => index.turn(() => (index.isStarted ? index.stop() : undefined))),
    );
    await this.lock.release();
    const failures = results.flatMap((result, i) =>
      result.status === 'rejected' ? `"${indices[i]!.name}": ${reasonOf(result.reason)}` : [],
    );
    if (failures.length > 0) throw new UserError(`Could not commit ${failures.join('; ')}`);
  }

  async #load(): Promise<void> {
    const { settings, log } = this.resources;
    const list = await readJsonFile<{ indices: Listed[] }>(join(settings.stateDir, LIST_FILE)).catch(
      (error: unknown) => {
        if (isMissing(error)) return { indices: [] };
        throw error;
      },
    );
    this.#listed = list.indices;
    for (const listed of this.#listed) {
      const index = new ManagedIndex(listed.name, this.#folderOf(listed), this.resources);
      try {
        await index.load();
        this.#byName.set(listed.name, index);
      } catch (error) {
        const failure = new ApiError('corrupt-index', `index "${listed.name}" cannot be opened: ${reasonOf(error)}`);
        log.warn(`The ${failure.message}.`);
        this.#byName.set(listed.name, failure);
      }
    }
  }

  async #save(indices: readonly Listed[]): Promise<void> {
    await writeJsonFile(join(this.resources.settings.stateDir, LIST_FILE), { indices });
    this.#listed = indices;
  }

  #folderOf({ name, rootDir }: Listed): IndexFolder {
    return new IndexFolder(rootDir ?? join(this.resources.settings.stateDir, DEFAULT_ROOTS, name));
  }
}
