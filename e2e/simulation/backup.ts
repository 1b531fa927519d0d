import { join } from 'node:path';
import { checkStore } from '@skerry/store';
import { unseal } from '../../libs/store/dist/objects/envelope.js';
import type { SimulatedCluster } from './simulated-cluster.js';
import { type Contents, SimulatedStore } from './simulated-store.js';
import { MINUTE } from './world.js';

/** As docs/reliability.md gives it. */
const ORDER = ['/manifests/', '/log/', '/blobs/', '/segments/', 'catalog/'];

/**
 * Copies the store while everything goes on. A copy that passes its check must hold all that was logged before it began.
 * One may fail only if the generation that it took was collected, or a later one was made a snapshot, before it ended.
 */
export async function backUp(cluster: SimulatedCluster, directory: string): Promise<void> {
  const { world, model, contents } = cluster;
  const logged = new Map(model.alive().map(({ uid }) => [uid, model.histories.get(uid)!.batches.length]));
  const copy: Contents = new Map();
  const pauseMs = world.random.pick([100, MINUTE, 4 * MINUTE]);
  for (const part of ORDER) {
    const keys = [...contents.keys()].filter((key) => key.includes(part));
    await world.wait(world.random.integer(1, part === 'catalog/' ? 10 : pauseMs));
    for (const key of keys) if (contents.has(key)) copy.set(key, contents.get(key)!);
  }
  const newest = [...copy.keys()]
    .filter((key) => /^catalog\/\d+$/.test(key))
    .sort()
    .at(-1);
  if (!newest) return;

  const objects = new SimulatedStore(copy, { call: async (_what, _changes, effect) => effect() });
  const { catalog, indexes } = await checkStore(objects, { directory: join(directory, 'check') });
  if (catalog.damage.length > 0) return world.fail(`A backup is damaged. ${catalog.damage[0].detail}`);
  for (const { uid, name, boundaries, snapshots } of unseal('catalog', copy.get(newest)!, newest).value) {
    const { generation = 0, pendingBatches, damage } = indexes.find((report) => report.name === name)!;
    const isOvertaken = [boundaries.manifests, ...snapshots.map((held) => held.generation)].some((n) => n > generation);
    const { generations, deletedAt } = model.histories.get(uid)!;
    world.count(damage.length > 0 ? 'backups: overtaken, and found so' : 'backups: sound');
    if (damage.length > 0 && !isOvertaken && deletedAt === undefined)
      world.fail(`A backup is damaged. ${damage[0].detail}`);
    const { watermark = 0, applied = [] } = generations[generation].manifest ?? {};
    const held = watermark + applied.length + pendingBatches!;
    if (damage.length === 0 && held < (logged.get(uid) ?? 0)) world.fail(`A backup has only ${held} batches.`);
  }
}
