import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { ApiError } from '@skerry/api';
import type { SuggesterState } from '../suggest/suggester-kinds.js';
import { isMissing, readJsonFile, writeJsonFile } from './json-file.js';
import type { LiveSettings, Settings } from './settings.js';

/** All that an index keeps besides its documents. */
export interface IndexState {
  /** As they were sent. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly settings: Settings;
  readonly liveSettings: LiveSettings;
  readonly suggesters: readonly SuggesterState[];
  readonly indexGen: number;
}

export const stateFileName = (generation: number): string => `state.${generation}`;

/** The numbered files in an index's `state` folder. The newest counts, and a snapshot keeps an older one. */
export class StateFiles {
  generation = 0;

  constructor(private readonly folder: string) {}

  async load(): Promise<IndexState> {
    this.generation = Math.max(0, ...(await this.#generations()));
    if (this.generation === 0)
      throw new ApiError('corrupt-index', `the folder ${this.folder} has lost the index's state`);
    return this.read(this.generation);
  }

  read(generation: number): Promise<IndexState> {
    return readJsonFile(join(this.folder, stateFileName(generation)));
  }

  async save(state: IndexState): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await writeJsonFile(join(this.folder, stateFileName(this.generation + 1)), state);
    this.generation++;
  }

  async removeAllBut(pinned: readonly number[]): Promise<void> {
    for (const generation of await this.#generations()) {
      if (generation < this.generation && !pinned.includes(generation))
        await rm(join(this.folder, stateFileName(generation)));
    }
  }

  async #generations(): Promise<number[]> {
    const names = await readdir(this.folder).catch((error: unknown) => {
      if (isMissing(error)) return [];
      throw error;
    });
    return names.flatMap((name) => /^state\.(\d+)$/.exec(name)?.[1] ?? []).map(Number);
  }
}
