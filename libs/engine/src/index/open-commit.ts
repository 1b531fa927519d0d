import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import { deletionsFileOf, readCommit, readDeletions, type Commit } from './commit-file.js';
import { isMissingFile, type Directory } from './directory.js';
import { commitFileName, generationsIn } from './file-names.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';
import { readSnapshots } from './snapshots-file.js';

/** A commit's generation, or the name of a snapshot. */
export type CommitChoice = number | string;

export interface OpenCommit {
  readonly commit: Commit;
  /** The caller releases them. */
  readonly leaves: readonly NamedLeaf[];
}

/** Opens the chosen commit, or else the newest if there is one. Deletions that `previous` has are not read again. */
export async function openCommit(
  directory: Directory,
  choice?: CommitChoice,
  previous?: OpenCommit,
): Promise<OpenCommit | undefined> {
  let generation = await findGeneration(directory, choice);
  while (generation > 0) {
    try {
      const commit = await readCommit(directory, generation);
      return { commit, leaves: await openLeaves(directory, commit, previous) };
    } catch (error) {
      // A writer may remove a commit's files once it has made the next.
      const failed = generation;
      generation = await findGeneration(directory, choice);
      if (generation > failed) continue;
      if (!isMissingFile(error)) throw error;
      const message = `A file of ${commitFileName(failed)} is missing. ${(error as Error).message}`;
      throw new EngineError('corrupt-index', message, { cause: error });
    }
  }
  return undefined;
}

/** 0 if there is no commit. A choice that is not there is an error. */
export async function findGeneration(directory: Directory, choice?: CommitChoice): Promise<number> {
  const list = async (): Promise<number[]> => generationsIn(await directory.list());
  // A listing is not atomic: it can miss both a commit that appears and the one that then goes.
  if (choice === undefined) return (await list()).at(-1) ?? (await list()).at(-1) ?? 0;

  const generation = typeof choice === 'string' ? (await readSnapshots(directory)).get(choice) : choice;
  if (generation !== undefined && (await list()).includes(generation)) return generation;
  const kind = typeof choice === 'string' ? 'snapshot' : 'commit';
  throw new EngineError('index-not-found', `There is no ${kind} ${showValue(choice)} in ${nameOf(directory)}.`);
}

export const noCommitIn = (directory: Directory): EngineError =>
  new EngineError('index-not-found', `There is no commit in ${nameOf(directory)}.`);

const nameOf = (directory: Directory): string => directory.path ?? 'the directory';

async function openLeaves(directory: Directory, commit: Commit, previous?: OpenCommit): Promise<NamedLeaf[]> {
  const known = new Map(
    previous?.commit.segments.map((each, i) => [deletionsFileOf(each), previous.leaves[i].deletions]),
  );
  const allDeletions = await Promise.all(
    commit.segments.map(async (segment) => known.get(deletionsFileOf(segment)) ?? readDeletions(directory, segment)),
  );

  const open = OpenSegments.of(directory);
  const leaves: NamedLeaf[] = [];
  try {
    for (const [index, { name }] of commit.segments.entries()) {
      leaves.push({ name, segment: open.acquire(name), deletions: allDeletions[index] });
    }
    return leaves;
  } catch (error) {
    open.release(leaves);
    throw error;
  }
}
