import { randomBytes } from 'node:crypto';

const COMMIT = /^commit-(\d+)$/;
const INDEX_FILE = /^(commit-\d+(\.pending)?|[\da-f]{24}(\.segment|-\d+\.deletions))$/;

/** Random, so that threads need not agree, and no name returns after a rollback with other contents. */
export const newSegmentName = (): string => randomBytes(12).toString('hex');

export const segmentFileName = (segment: string): string => `${segment}.segment`;

/** From commit to commit a segment's deletions only grow, so their count identifies them. */
export const deletionsFileName = (segment: string, deleted: number): string => `${segment}-${deleted}.deletions`;

export const commitFileName = (generation: number): string => `commit-${generation}`;

export const pendingCommitFileName = (generation: number): string => `${commitFileName(generation)}.pending`;

/** Whether a writer made the file, and so may remove it. */
export const isIndexFile = (name: string): boolean => INDEX_FILE.test(name);

/** The highest generation among the commit files, or 0 if there is none. */
export function newestGeneration(names: readonly string[]): number {
  return names.reduce((newest, name) => Math.max(newest, Number(COMMIT.exec(name)?.[1] ?? 0)), 0);
}
