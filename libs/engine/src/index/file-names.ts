import { randomBytes } from 'node:crypto';

const COMMIT = /^commit-(\d+)$/;
const INDEX_FILE = /^(commit-(\d+|snapshots)(\.pending)?|[\da-f]{24}(\.segment|-\d+\.deletions))$/;

export const SNAPSHOTS_FILE = 'commit-snapshots';

/** Random, so that threads need not agree, and no name returns after a rollback with other contents. */
export const newSegmentName = (): string => randomBytes(12).toString('hex');

export const segmentFileName = (segment: string): string => `${segment}.segment`;

export const deletionsFileName = (segment: string, generation: number): string => `${segment}-${generation}.deletions`;

export const commitFileName = (generation: number): string => `commit-${generation}`;

/** Where a file is written before a rename makes it count. */
export const pendingFileName = (name: string): string => `${name}.pending`;

export const isCommitFile = (name: string): boolean => COMMIT.test(name);

/** Whether a writer made the file, and so may remove it. */
export const isIndexFile = (name: string): boolean => INDEX_FILE.test(name);

/** The generations of the commit files, ascending. */
export function generationsIn(names: readonly string[]): number[] {
  return names
    .filter(isCommitFile)
    .map((name) => Number(COMMIT.exec(name)![1]))
    .sort((a, b) => a - b);
}
