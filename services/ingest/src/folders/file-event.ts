import { readFile } from 'node:fs/promises';
import { parseMetadata } from '@skerry/extract';
import { messageOf, metadataFieldOf, READ_AGAIN, systemCode, type FileEvent, type StoredIndex } from '@skerry/store';
import type { FileState } from './inspect.js';
import type { Root } from './root.js';
import { metadataFileOf } from './stamp.js';

export interface FileEventParts {
  /** Whether the indexers can read the folders themselves. Otherwise files' bytes go through the store. */
  readonly inPlace: boolean;
  readonly maxFileBytes: number;
  readonly onUnreadable: (path: string, error: unknown) => void;
}

export type LoggableState = FileState & { kind: 'file' | 'forbidden' };

/** The stamp of a file whose folder may not be entered. */
export const FORBIDDEN = 'forbidden';

const MAX_METADATA_BYTES = 1024 * 1024;

const unreadable = (detail: string): FileEvent['content'] => ({ failure: { reason: 'unreadable', detail } });

/** What to log for a file that is new or has changed. */
export async function eventFor(
  root: Root,
  id: string,
  state: LoggableState,
  index: StoredIndex,
  parts: FileEventParts,
): Promise<FileEvent> {
  if (state.kind === 'forbidden')
    return { id, stamp: FORBIDDEN, size: 0, modified: 0, content: unreadable(state.detail) };
  const { size, mtimeMs } = state.stats;
  const metadata = state.metadata && (await readMetadata(root, metadataFileOf(id), state.metadata.size, parts));
  const metadataModified = state.metadata && Math.floor(state.metadata.mtimeMs);
  const event = { id, stamp: state.stamp, size, modified: Math.floor(mtimeMs), metadata, metadataModified };
  if (size > parts.maxFileBytes) {
    const detail = `The file has ${size} bytes, and --max-file-bytes allows ${parts.maxFileBytes}.`;
    return { ...event, content: { failure: { reason: 'too-large', detail } } };
  }
  if (parts.inPlace) return { ...event, content: { path: root.pathOf(id) } };
  let bytes: Uint8Array;
  try {
    bytes = await readFile(root.systemPathOf(id));
  } catch (error) {
    // A change of permissions changes the stamp. A disk that comes back does not.
    const stamp = systemCode(error) === 'EACCES' ? event.stamp : READ_AGAIN;
    return { ...event, stamp, content: unreadable(messageOf(error)) };
  }
  return { ...event, content: await index.blobs.put(bytes) };
}

async function readMetadata(
  root: Root,
  id: string,
  size: number,
  { onUnreadable }: FileEventParts,
): Promise<FileEvent['metadata']> {
  try {
    if (size > MAX_METADATA_BYTES) throw new Error(`It is larger than ${MAX_METADATA_BYTES} bytes.`);
    const entries = await parseMetadata(await readFile(root.systemPathOf(id)));
    return Array.from(entries, ([key, value]) => [metadataFieldOf(key), value]);
  } catch (error) {
    onUnreadable(root.pathOf(id), error);
    return undefined;
  }
}
