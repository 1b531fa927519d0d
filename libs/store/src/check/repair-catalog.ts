import type { StoredEntry } from '../catalog/revisions.js';
import { orphansAmong, storedUids } from '../catalog/tombstones.js';
import type { Clock } from '../clock.js';
import { CATALOG } from '../layout.js';
import { seal, unlessCorrupt, unseal } from '../objects/envelope.js';
import { NumberedObjects } from '../objects/numbered-objects.js';
import type { ObjectStore } from '../objects/object-store.js';
import { inUse } from './repair-index.js';

/**
 * Makes the revision before the damaged one the newest, and says whether it could. It cannot if that one is damaged too,
 * or lacks an index that has objects and was not deleted.
 */
export async function repairCatalog(objects: ObjectStore, clock: Clock, damaged: number): Promise<boolean> {
  const revisions = new NumberedObjects(objects, CATALOG, clock);
  const entries = await read(revisions, damaged - 1).catch(unlessCorrupt);
  if (!entries || (await orphansAmong(objects, await storedUids(objects), entries)).length > 0) return false;
  if (!(await revisions.claim(damaged + 1, seal('catalog', { token: clock.token() }, entries)))) throw inUse();
  return true;
}

async function read(revisions: NumberedObjects, number: number): Promise<StoredEntry[] | undefined> {
  const bytes = await revisions.get(number);
  return bytes && unseal<StoredEntry[]>('catalog', bytes, revisions.keyOf(number)).value;
}
