import type { Stats } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { systemCode } from '@skerry/store';

/** Does not follow a link. */
export function statIfThere(path: string | Buffer): Promise<Stats | undefined> {
  return lstat(path).catch((error: unknown) => {
    if (isAbsence(error)) return undefined;
    throw error;
  });
}

export function isAbsence(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'].includes(systemCode(error) ?? '');
}
