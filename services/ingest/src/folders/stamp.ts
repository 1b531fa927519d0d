import type { Stats } from 'node:fs';

const METADATA = '.metadata';
const MOUNT = / on (\d+)$/;

/** What shapes a file's document, apart from the file. */
export interface StampContext {
  readonly maxFileBytes: number;
  /** Differs whenever the patterns do. Empty if there are none. */
  readonly patternsMark: string;
  /** How many levels below the root the file's file system is mounted, unless that is above the root. */
  readonly mountDepth: number | undefined;
}

export const metadataFileOf = (id: string): string => id + METADATA;

/** The file that a `.metadata` file describes, and for any other file itself. */
export function subjectOf(id: string): string {
  return id.endsWith(METADATA) && !/(^|\/)\.metadata$/.test(id) ? id.slice(0, -METADATA.length) : id;
}

/** Seconds and microseconds: two small integers are written several times faster than one fraction. */
const timeOf = (ms: number): string => `${Math.floor(ms / 1000)}:${Math.floor((ms % 1000) * 1000)}`;

const own = ({ size, mtimeMs, ctimeMs, ino }: Stats): string => `${size} ${timeOf(mtimeMs)} ${timeOf(ctimeMs)} ${ino}`;

/**
 * Changes whenever a file's document would. A tool can keep the size and set the modification time back, but not the
 * change time; and a file that is moved into place may keep all three, but has another inode.
 */
export function stampOf(file: Stats, metadata: Stats | undefined, context: StampContext): string {
  const { maxFileBytes, patternsMark, mountDepth } = context;
  const described = metadata?.isFile() ? `+${own(metadata)}` : '';
  const mount = mountDepth === undefined ? '' : ` on ${mountDepth}`;
  return own(file) + described + (file.size > maxFileBytes ? ' too large' : '') + patternsMark + mount;
}

/** The stamp keeps this so that, even after a restart, a lost mount can be told from deleted files. */
export function mountDepthIn(stamp: string | undefined): number | undefined {
  const depth = MOUNT.exec(stamp ?? '')?.[1];
  return depth === undefined ? undefined : Number(depth);
}
