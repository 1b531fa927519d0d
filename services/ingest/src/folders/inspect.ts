import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { messageOf, systemCode } from '@skerry/store';
import { parentOf } from './folder-tree.js';
import { realPathOf, type Root } from './root.js';
import { metadataFileOf, type StampContext, stampOf } from './stamp.js';
import { isAbsence, statIfThere } from './stat.js';

export type FileState =
  | { kind: 'file'; stamp: string; stats: Stats; metadata: Stats | undefined }
  | { kind: 'gone' }
  /** Its folder may not be entered. */
  | { kind: 'forbidden'; detail: string }
  /** The disk or the network failed, which says nothing about the file. */
  | { kind: 'unknown'; error: unknown };

/** What is at a path now. Whatever is not an ordinary file that should be indexed counts as gone. */
export async function inspect(root: Root, id: string, context: StampContext): Promise<FileState> {
  if (root.subjectOf(id) !== id || !root.takesFile(id)) return { kind: 'gone' };
  try {
    const own = await statIfThere(root.systemPathOf(id));
    const isLink = root.takesAnyFile && own?.isSymbolicLink();
    const stats = isLink ? await stat(root.systemPathOf(id)) : own;
    if (!stats?.isFile()) return { kind: 'gone' };
    // A folder above it may have become a link, or its name may have changed only in case.
    const real = isLink ? parentOf(id) : id;
    if ((await realPathOf(root.systemPathOf(real))) !== root.pathOf(real)) return { kind: 'gone' };
    const beside = root.takesAnyFile ? undefined : await statIfThere(root.systemPathOf(metadataFileOf(id)));
    const metadata = beside?.isFile() ? beside : undefined;
    return { kind: 'file', stamp: stampOf(stats, metadata, context), stats, metadata };
  } catch (error) {
    if (isAbsence(error)) return { kind: 'gone' };
    return systemCode(error) === 'EACCES'
      ? { kind: 'forbidden', detail: messageOf(error) }
      : { kind: 'unknown', error };
  }
}
