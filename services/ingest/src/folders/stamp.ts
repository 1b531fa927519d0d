import type { Stats } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { systemCode } from '@skerry/store';

const METADATA = '.metadata';

export const metadataFileOf = (id: string): string => id + METADATA;

/** The file that a `.metadata` file describes, and for any other file itself. */
export function subjectOf(id: string): string {
  return id.endsWith(METADATA) && !/(^|\/)\.metadata$/.test(id) ? id.slice(0, -METADATA.length) : id;
}

/**
 * Changes whenever a file's document would. A tool can keep the size and set the modification time back, but not the
 * change time; and a file that is moved into place may keep all three, but has another inode.
 */
export function stampOf(file: Stats, metadata: Stats | undefined, maxFileBytes: number): string {
  const own = ({ size, mtimeMs, ctimeMs, ino }: Stats): string => `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
  return own(file) + (metadata?.isFile() ? `+${own(metadata)}` : '') + (file.size > maxFileBytes ? ' too large' : '');
}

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
