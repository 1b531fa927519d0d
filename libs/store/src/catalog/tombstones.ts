import type { Clock } from '../clock.js';
import type { StoreError } from '../errors.js';
import { CATALOG, INDEXES, TOMBSTONES } from '../layout.js';
import { corrupt, seal } from '../objects/envelope.js';
import type { ObjectStore } from '../objects/object-store.js';

/**
 * Says that someone asked for an index to be deleted. Absence from the catalogue does not show that, since a revision
 * can go missing. It is kept for good, because a stalled writer may add to the index's folder at any later time.
 */
export async function putTombstone(objects: ObjectStore, clock: Clock, uid: string): Promise<void> {
  await objects.create(TOMBSTONES + uid, seal('tombstone', { token: clock.token() }, {}));
}

export async function hasTombstone(objects: ObjectStore, uid: string): Promise<boolean> {
  return (await objects.get(TOMBSTONES + uid)) !== undefined;
}

/** The indexes that have objects. List these first: an index is in the catalogue before it has any. */
export async function storedUids(objects: ObjectStore): Promise<string[]> {
  return (await objects.list(INDEXES)).filter((name) => /^[0-9a-f]{32}\/$/.test(name)).map((name) => name.slice(0, -1));
}

/** Those of `uids` that are neither among `entries` nor deleted. */
export async function orphansAmong(
  objects: ObjectStore,
  uids: readonly string[],
  entries: readonly { uid: string }[],
): Promise<string[]> {
  const orphans: string[] = [];
  for (const uid of uids) {
    if (!entries.some((entry) => entry.uid === uid) && !(await hasTombstone(objects, uid))) orphans.push(uid);
  }
  return orphans;
}

export function orphaned(uid: string): StoreError {
  const remedy = 'Restore the catalogue from a backup, or remove that folder to give the index up';
  return corrupt(CATALOG, `it lacks the index in ${INDEXES}${uid}/, which no one deleted. ${remedy}`);
}
