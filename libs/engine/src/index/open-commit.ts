import { EngineError } from '../errors.js';
import { Deletions } from '../segment/deletions.js';
import { decodeCommit, type Commit } from './commit-file.js';
import { isMissingFile, type Directory } from './directory.js';
import { commitFileName, deletionsFileName, newestGeneration } from './file-names.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';

export interface OpenCommit {
  readonly commit: Commit;
  /** The caller releases them. */
  readonly leaves: readonly NamedLeaf[];
}

/** Opens the newest commit, if there is one. Deletions that are unchanged since `previous` are not read again. */
export async function openNewestCommit(
  directory: Directory,
  previous: readonly NamedLeaf[] = [],
): Promise<OpenCommit | undefined> {
  let generation = await findGeneration(directory);
  while (generation > 0) {
    try {
      const commit = await readCommit(directory, generation);
      return { commit, leaves: await openLeaves(directory, commit, previous) };
    } catch (error) {
      // A writer removes a commit's files once it has made the next.
      const failed = generation;
      generation = await findGeneration(directory);
      if (generation > failed) continue;
      if (!isMissingFile(error)) throw error;
      const message = `A file of ${commitFileName(failed)} is missing. ${(error as Error).message}`;
      throw new EngineError('corrupt-index', message, { cause: error });
    }
  }
  return undefined;
}

export async function readCommit(directory: Directory, generation: number): Promise<Commit> {
  const name = commitFileName(generation);
  return decodeCommit(await directory.read(name), name);
}

async function findGeneration(directory: Directory): Promise<number> {
  // A listing is not atomic: it can miss both a commit that appears and the one that then goes.
  return newestGeneration(await directory.list()) || newestGeneration(await directory.list());
}

async function openLeaves(directory: Directory, commit: Commit, previous: readonly NamedLeaf[]): Promise<NamedLeaf[]> {
  const known = new Map(previous.map(({ name, deletions }) => [name, deletions]));
  const allDeletions = await Promise.all(
    commit.segments.map(async ({ name, deleted }) => {
      if (deleted === 0) return undefined;
      if (known.get(name)?.count === deleted) return known.get(name);
      const file = deletionsFileName(name, deleted);
      return Deletions.decode(await directory.read(file), file);
    }),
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
