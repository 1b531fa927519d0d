import type { StoredEntry } from '../catalog/revisions.js';
import type { Clock } from '../clock.js';
import { CATALOG, INDEXES } from '../layout.js';
import { seal, unlessCorrupt, unseal } from '../objects/envelope.js';
import { NumberedObjects } from '../objects/numbered-objects.js';
import type { ObjectStore } from '../objects/object-store.js';
import { inUse } from './repair-index.js';

/**
 * Makes the revision before the damaged one the newest, and says whether it could. It cannot if that one is damaged too,
 * or lacks an index that has objects: garbage collection would take that index for a deleted one.
 */
export async function repairCatalog(objects: ObjectStore, clock: Clock, damaged: number): Promise<boolean> {
  const revisions = new NumberedObjects(objects, CATALOG, clock);
  const entries = await read(revisions, damaged - 1).catch(unlessCorrupt);
  const folders = await objects.list(INDEXES);
  if (!entries || folders.some((folder) => !entries.some(({ uid }) => folder === `${uid}/`))) return false;
  if (!(await revisions.claim(damaged + 1, seal('catalog', { token: clock.token() }, entries)))) throw inUse();
  return true;
}

async function read(revisions: NumberedObjects, number: number): Promise<StoredEntry[] | undefined> {
  const bytes = await revisions.get(number);
  return bytes && unseal<StoredEntry[]>('catalog', bytes, revisions.keyOf(number)).value;
}
