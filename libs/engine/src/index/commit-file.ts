import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { SchemaDefinition } from '../schema/schema.js';
import { checkKind } from '../search/request-checks.js';
import { Deletions } from '../segment/deletions.js';
import { decodeChecked, encodeChecked } from './checked-json.js';
import type { Directory } from './directory.js';
import { commitFileName, deletionsFileName, pendingFileName, segmentFileName } from './file-names.js';

export type UserData = Readonly<Record<string, string>>;

/** What a commit file holds, as JSON. */
export interface Commit {
  /** Counts the commits, from 1. */
  readonly generation: number;
  /** In epoch milliseconds. */
  readonly committedAt: number;
  /** Above the version of every document. */
  readonly nextVersion: number;
  readonly schema: SchemaDefinition;
  readonly userData: UserData;
  readonly segments: readonly CommittedSegment[];
}

export interface CommittedSegment {
  readonly name: string;
  /** Known here so that the loss of a segment can be measured. */
  readonly maxDoc: number;
  readonly deleted: number;
  /** If it has deletions: the generation of the commit that wrote their file. */
  readonly deletedIn?: number;
}

export function copyUserData(userData: UserData): UserData {
  checkKind('"userData"', userData, 'object');
  for (const [key, value] of Object.entries(userData)) {
    if (typeof value === 'string') continue;
    throw new EngineError(
      'invalid-argument',
      `The user data ${showValue(key)} must be a string, not ${showValue(value)}.`,
    );
  }
  return { ...userData };
}

export async function readCommit(directory: Directory, generation: number): Promise<Commit> {
  const name = commitFileName(generation);
  return decodeChecked('commit', await directory.read(name), name) as Commit;
}

/** Writes the commit under a name that no reader looks for, and makes it and `newFiles` durable. */
export async function writePendingCommit(
  directory: Directory,
  commit: Commit,
  newFiles: readonly string[],
): Promise<void> {
  const pending = pendingFileName(commitFileName(commit.generation));
  await directory.write(pending, encodeChecked('commit', commit));
  await directory.sync([pending, ...newFiles]);
}

/** The commit takes effect in this one rename. */
export function publishCommit(directory: Directory, { generation }: Commit): Promise<void> {
  return directory.rename(pendingFileName(commitFileName(generation)), commitFileName(generation));
}

export function deletionsFileOf({ name, deletedIn }: CommittedSegment): string | undefined {
  return deletedIn === undefined ? undefined : deletionsFileName(name, deletedIn);
}

export async function readDeletions(directory: Directory, segment: CommittedSegment): Promise<Deletions | undefined> {
  const file = deletionsFileOf(segment);
  return file === undefined ? undefined : Deletions.decode(await directory.read(file), file);
}

/** The segments and deletions that the commit names. */
export function dataFilesOf({ segments }: Commit): string[] {
  return segments.flatMap((segment) => [segmentFileName(segment.name), deletionsFileOf(segment) ?? []].flat());
}

/** Every file that the commit needs, its own included. */
export function filesOf(commit: Commit): string[] {
  return [commitFileName(commit.generation), ...dataFilesOf(commit)];
}
