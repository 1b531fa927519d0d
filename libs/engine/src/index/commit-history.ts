import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import {
  dataFilesOf,
  deletionsFileOf,
  filesOf,
  publishCommit,
  writePendingCommit,
  type Commit,
  type CommittedSegment,
} from './commit-file.js';
import type { Directory } from './directory.js';
import { commitFileName, SNAPSHOTS_FILE } from './file-names.js';
import { describeCommit, readCommits, type CommitInfo } from './list-commits.js';
import { findGeneration, noCommitIn } from './open-commit.js';
import type { NamedLeaf } from './open-segments.js';
import { readSnapshots, writeSnapshots, type Snapshots } from './snapshots-file.js';

/** Chooses which commits to keep, from all of them, oldest first. */
export type KeepCommits = (commits: readonly CommitInfo[]) => readonly CommitInfo[];

/** What a writer would commit now. */
export interface WriterState extends Pick<Commit, 'nextVersion' | 'schema' | 'userData'> {
  readonly leaves: readonly NamedLeaf[];
}

/** A writer's commits and snapshots: makes them, and knows which files they need. Needs the lock. */
export class CommitHistory {
  /** Set when a write failed. The system may then have dropped the data, and a second try would succeed all the same. */
  failure: Error | undefined;
  #kept: Commit[] = [];
  #snapshots: Snapshots = new Map();
  #newestGeneration = 0;
  #prepared: Commit | undefined;

  constructor(
    private readonly directory: Directory,
    private readonly keep: KeepCommits,
    /** The commit that the writer's state comes from. It is the newest, unless the writer was opened on an older one. */
    public base: Commit | undefined,
  ) {}

  get isPrepared(): boolean {
    return this.#prepared !== undefined;
  }

  /** Reads the directory, which alone knows whether a commit that reported a failure took effect. */
  async load(): Promise<void> {
    this.#snapshots = await readSnapshots(this.directory);
    this.#newestGeneration = await findGeneration(this.directory);
    this.#kept = await readCommits(this.directory);
    this.#prepared = undefined;
    this.#dropUnwanted();
  }

  neededFiles(): Set<string> {
    const commits = [...this.#kept, this.base, this.#prepared].filter((commit) => commit !== undefined);
    const pinned = [this.#newestGeneration, ...this.#snapshots.values()].map(commitFileName);
    return new Set([SNAPSHOTS_FILE, ...pinned, ...commits.flatMap(filesOf)]);
  }

  /** Whether the newest commit says the same already. */
  holds(state: WriterState): boolean {
    const { base } = this;
    if (base?.generation !== this.#newestGeneration) return false;
    const { generation, committedAt } = base;
    return JSON.stringify({ ...this.#next(state), generation, committedAt }) === JSON.stringify(base);
  }

  /** Does all that a commit needs but the rename, and gives its files. They count as needed from the call on. */
  async prepare(state: WriterState): Promise<string[]> {
    const commit = (this.#prepared = this.#next(state));
    const durable = new Set(this.base && dataFilesOf(this.base));
    await this.#write(async () => {
      for (const [index, segment] of commit.segments.entries()) {
        if (segment.deletedIn !== commit.generation) continue;
        await this.directory.write(deletionsFileOf(segment)!, state.leaves[index].deletions!.encode());
      }
      const newFiles = dataFilesOf(commit).filter((file) => !durable.has(file));
      await writePendingCommit(this.directory, commit, newFiles);
    });
    return filesOf(commit);
  }

  async publish(): Promise<void> {
    const commit = this.#prepared!;
    await this.#write(() => publishCommit(this.directory, commit));
    this.#kept.push((this.base = commit));
    this.#newestGeneration = commit.generation;
    this.#prepared = undefined;
    this.#dropUnwanted();
  }

  async snapshot(name: string): Promise<CommitInfo> {
    if (typeof name !== 'string') throw invalidSnapshot(name, 'must have a string for its name');
    if (this.#snapshots.has(name)) throw invalidSnapshot(name, 'exists already');
    if (!this.base) throw noCommitIn(this.directory);
    await this.#setSnapshots(new Map([...this.#snapshots, [name, this.base.generation]]));
    return describeCommit(this.base, this.#snapshots);
  }

  async releaseSnapshot(name: string): Promise<void> {
    const snapshots = new Map(this.#snapshots);
    if (!snapshots.delete(name)) throw invalidSnapshot(name, 'does not exist');
    await this.#setSnapshots(snapshots);
    this.#dropUnwanted();
  }

  #next({ nextVersion, schema, userData, leaves }: WriterState): Commit {
    const generation = this.#newestGeneration + 1;
    const before = new Map(this.base?.segments.map((segment) => [segment.name, segment]));
    const segments = leaves.map(({ name, segment: { maxDoc }, deletions }): CommittedSegment => {
      const deleted = deletions?.count ?? 0;
      // Since the base a segment's deletions have only grown, so the same count means the same ones.
      if (before.get(name)?.deleted === deleted) return before.get(name)!;
      return { name, maxDoc, deleted, ...(deleted > 0 && { deletedIn: generation }) };
    });
    return { generation, committedAt: Date.now(), nextVersion, schema, userData, segments };
  }

  #dropUnwanted(): void {
    const wanted = this.keep(this.#kept.map((commit) => describeCommit(commit, this.#snapshots)));
    const generations = new Set([...wanted.map(({ generation }) => generation), ...this.#snapshots.values()]);
    this.#kept = this.#kept.filter(
      (commit) =>
        generations.has(commit.generation) ||
        commit === this.#kept.at(-1) ||
        commit.generation === this.base?.generation,
    );
  }

  async #setSnapshots(snapshots: Snapshots): Promise<void> {
    await this.#write(() => writeSnapshots(this.directory, snapshots));
    this.#snapshots = snapshots;
  }

  async #write(write: () => Promise<void>): Promise<void> {
    try {
      await write();
    } catch (error) {
      this.failure ??= error as Error;
      throw error;
    }
  }
}

const invalidSnapshot = (name: unknown, reason: string): EngineError =>
  new EngineError('invalid-argument', `The snapshot ${showValue(name)} ${reason}.`);
