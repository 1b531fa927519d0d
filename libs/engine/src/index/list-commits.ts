import { filesOf, readCommit, type Commit, type UserData } from './commit-file.js';
import { checkDirectory, isDamage, type Directory } from './directory.js';
import { generationsIn } from './file-names.js';
import { readSnapshots, type Snapshots } from './snapshots-file.js';

export interface CommitInfo {
  /** Counts the commits, from 1. */
  readonly generation: number;
  /** In epoch milliseconds. */
  readonly committedAt: number;
  readonly userData: UserData;
  /** The names that pin it. */
  readonly snapshots: readonly string[];
  /** A copy of just these files is an index. */
  readonly files: readonly string[];
}

/** The commits that the directory keeps, oldest first. One whose own file is damaged is left out. */
export async function listCommits(directory: Directory): Promise<CommitInfo[]> {
  checkDirectory(directory);
  const snapshots = await readSnapshots(directory);
  return (await readCommits(directory)).map((commit) => describeCommit(commit, snapshots));
}

export async function readCommits(directory: Directory): Promise<Commit[]> {
  const commits: Commit[] = [];
  for (const generation of generationsIn(await directory.list())) {
    try {
      commits.push(await readCommit(directory, generation));
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
  }
  return commits;
}

export function describeCommit(commit: Commit, snapshots: Snapshots): CommitInfo {
  const { generation, committedAt, userData } = commit;
  const names = [...snapshots.keys()].filter((name) => snapshots.get(name) === generation);
  return { generation, committedAt, userData: { ...userData }, snapshots: names, files: filesOf(commit) };
}
