import { createHash } from 'node:crypto';
import { mkdir, realpath } from 'node:fs/promises';
import { basename, join, sep } from 'node:path';
import { EngineError } from '@skerry/engine';
import { type DirectoryLock, lockDirectory } from '@skerry/engine/internal';
import { reasonOf, UserError } from '@skerry/service/startup';
import envPaths from 'env-paths';

const LABEL_LENGTH = 32;
const HASH_LENGTH = 12;
/** The index holds the text of the user's files, so it is as private as they may be. */
const OWNER_ONLY = 0o700;

export interface DataDirectory extends DirectoryLock {
  /** Its real path. */
  readonly path: string;
}

class DirectoryInUse extends UserError {}

function inDataHome(label: string, identity: unknown): string {
  const hash = createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, HASH_LENGTH);
  return join(envPaths('skerry', { suffix: '' }).data, `${label}-${hash}`);
}

/** One for each set of folders, with a name that a person can recognise. */
export function defaultDataDirectory(folders: readonly string[]): string {
  const names = folders.map((folder) => basename(folder)).join('-');
  const label = names.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'root';
  return inDataHome([...label].slice(0, LABEL_LENGTH).join(''), folders);
}

/** Creates the directory if need be, and keeps other processes out of it until it is released. */
export async function claimDataDirectory(given: string, folders: readonly string[]): Promise<DataDirectory> {
  const advice = 'choose another with --data.';
  try {
    await mkdir(given, { recursive: true, mode: OWNER_ONLY });
    const path = await realpath(given);
    const hidden = folders.find((folder) => join(folder, sep).startsWith(join(path, sep)));
    if (hidden) throw new UserError(`The data directory is never indexed, and ${hidden} is in it: ${advice}`);
    const lock = await lockDirectory(path);
    return { path, release: () => lock.release() };
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (error instanceof EngineError && error.code === 'index-locked') {
      throw new DirectoryInUse(`The data directory ${given} is in use by another skerry. Stop that one, or ${advice}`);
    }
    throw new UserError(`Cannot use the data directory ${given} (${reasonOf(error)}): ${advice}`);
  }
}

/** The first free one of a service's numbered directories: a machine can run many, and a restart finds a warm cache. */
export async function claimCacheDirectory(
  service: string,
  store: string,
  folders: readonly string[],
): Promise<DataDirectory> {
  for (let number = 1; ; number++) {
    try {
      return await claimDataDirectory(inDataHome(`${service}-${number}`, store), folders);
    } catch (error) {
      if (!(error instanceof DirectoryInUse)) throw error;
    }
  }
}
