import type { IndexEntry } from '../catalog/index-entry.js';
import { orphaned, orphansAmong, storedUids } from '../catalog/tombstones.js';
import { type Clock, systemClock } from '../clock.js';
import { isStoreError, messageOf, StoreError } from '../errors.js';
import { CATALOG, INDEXES } from '../layout.js';
import { liveDocuments } from '../manifests/manifest.js';
import { NumberedObjects } from '../objects/numbered-objects.js';
import type { ObjectStore } from '../objects/object-store.js';
import { Store } from '../store.js';
import { type Inspection, Inspector } from './inspector.js';
import { repairCatalog } from './repair-catalog.js';
import { inUse, repairIndex } from './repair-index.js';
import type { CatalogReport, Damage, IndexReport, StoreReport } from './report.js';

export interface CheckOptions {
  /** Disposable, with room for the largest segment unless the store is a folder. */
  readonly directory: string;
  /** Default: every index. */
  readonly index?: string;
  /** Nothing else may use the store meanwhile. Without it, nothing is written and anything may. */
  readonly repair?: boolean;
  readonly clock?: Clock;
}

/** Reads every object that the store needs, and on request repairs what is damaged. */
export async function checkStore(objects: ObjectStore, options: CheckOptions): Promise<StoreReport> {
  const { store, catalog } = await checkCatalog(objects, options);
  const indexes: IndexReport[] = [];
  for (const entry of store ? await chosen(store, options.index) : []) {
    try {
      indexes.push(await checkIndex(new Inspector(store!, entry.uid), options));
    } catch (error) {
      if (!isStoreError(error, 'index-not-found')) throw error;
    }
  }
  const sound = [catalog, ...indexes].every(({ damage }) => damage.length === 0);
  return { store: objects.url, sound, catalog, indexes };
}

async function checkCatalog(
  objects: ObjectStore,
  { directory, repair, clock = systemClock }: CheckOptions,
): Promise<{ store?: Store; catalog: CatalogReport }> {
  // A repair races with no one, so it needs no probe either.
  const open = (): Promise<Store> => Store.open(objects, { directory, clock, readOnly: true });
  try {
    const store = await open();
    return { store, catalog: { damage: await orphansIn(store) } };
  } catch (error) {
    if (!isStoreError(error, 'corrupt-object')) throw error;
    const revisions = new NumberedObjects(objects, CATALOG, clock);
    const newest = await revisions.highest(0);
    const damage = [{ key: newest > 0 ? revisions.keyOf(newest) : CATALOG, detail: messageOf(error) }];
    if (!repair || newest === 0 || !(await repairCatalog(objects, clock, newest))) return { catalog: { damage } };
    return { store: await open(), catalog: { damage, repair: { lostRevision: newest } } };
  }
}

async function orphansIn({ objects, catalog }: Store): Promise<Damage[]> {
  const orphans = await orphansAmong(objects, await storedUids(objects), await catalog.list());
  return orphans.map((uid) => ({ key: `${INDEXES}${uid}/`, detail: orphaned(uid).message }));
}

async function chosen({ catalog, objects }: Store, name: string | undefined): Promise<IndexEntry[]> {
  const entries = await catalog.list();
  if (catalog.revision === 0)
    throw new StoreError('unavailable', `There is no store at ${objects.url}, or it is empty.`);
  if (name === undefined) return entries;
  const entry = catalog.cached(name);
  if (!entry) throw new StoreError('index-not-found', `There is no index named ${JSON.stringify(name)}.`);
  return [entry];
}

async function checkIndex(inspector: Inspector, { repair }: CheckOptions): Promise<IndexReport> {
  const first = await inspector.inspect();
  if (first.damage.size === 0) return { ...describe(first), damage: [] };
  // What garbage collection took away during the first look is not needed at the second.
  const found = await inspector.inspect();
  const damage = [...found.damage].flatMap(([key, detail]) => (first.damage.has(key) ? { key, detail } : []));
  const report = { ...describe(found), damage: damage.sort((a, b) => (a.key < b.key ? -1 : 1)) };
  if (!repair || damage.length === 0) return report;
  if (found.lastGeneration !== first.lastGeneration || found.lastSequence !== first.lastSequence) throw inUse();
  return { ...report, repair: await repairIndex(inspector, found) };
}

function describe({ entry: { name }, head, lastSequence }: Inspection): Omit<IndexReport, 'damage'> {
  if (!head) return { name };
  const { generation, segments, watermark, applied } = head;
  const pendingBatches = lastSequence - watermark - applied.length;
  return { name, generation, documents: liveDocuments(head), segments: segments.length, pendingBatches };
}
