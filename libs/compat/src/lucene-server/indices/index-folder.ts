import { rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { DiskDirectory, listCommits } from '@skerry/engine';
import { StateFiles } from './state-files.js';

/** A snapshot's id is its commit, a number that makes it unique, and its state file. */
export const stateGenerationOf = (snapshot: string): number => Number(snapshot.split(':')[2]);

/** What is in an index's `rootDir`. */
export class IndexFolder {
  readonly documents: DiskDirectory;
  readonly states: StateFiles;
  readonly suggesters: string;

  constructor(readonly path: string) {
    this.documents = new DiskDirectory(join(path, 'shard0', 'index'));
    this.states = new StateFiles(join(path, 'state'));
    this.suggesters = join(path, 'suggest');
  }

  async snapshots(): Promise<string[]> {
    return (await listCommits(this.documents)).flatMap(({ snapshots }) => snapshots);
  }

  async removeOldStates(): Promise<void> {
    await this.states.removeAllBut((await this.snapshots()).map(stateGenerationOf));
  }

  /** Whatever else someone has put in the folder stays, and the folder with it. */
  async remove(): Promise<void> {
    for (const part of ['shard0', 'suggest', 'state'])
      await rm(join(this.path, part), { recursive: true, force: true });
    await rmdir(this.path).catch(() => undefined);
  }
}
