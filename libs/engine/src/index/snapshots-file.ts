import { decodeChecked, encodeChecked } from './checked-json.js';
import { isMissingFile, type Directory } from './directory.js';
import { pendingFileName, SNAPSHOTS_FILE } from './file-names.js';

/** The generation of the commit that each name pins. */
export type Snapshots = ReadonlyMap<string, number>;

export async function readSnapshots(directory: Directory): Promise<Snapshots> {
  try {
    const bytes = await directory.read(SNAPSHOTS_FILE);
    return new Map(decodeChecked('snapshots', bytes, SNAPSHOTS_FILE) as [string, number][]);
  } catch (error) {
    if (isMissingFile(error)) return new Map();
    throw error;
  }
}

/** Atomic and durable. */
export async function writeSnapshots(directory: Directory, snapshots: Snapshots): Promise<void> {
  const pending = pendingFileName(SNAPSHOTS_FILE);
  await directory.write(pending, encodeChecked('snapshots', [...snapshots]));
  await directory.sync([pending]);
  await directory.rename(pending, SNAPSHOTS_FILE);
}
