import { resolveSettings, SERVICE_SETTINGS } from '@skerry/service/startup';
import { filesOf } from '../../libs/store/dist/manifests/manifest.js';
import { IndexesService } from '../../services/searcher/dist/indexes/indexes.service.js';
import { backUp } from './backup.js';
import { Clients } from './clients.js';
import { SimulatedCluster } from './simulated-cluster.js';
import { MINUTE, SECOND, type World } from './world.js';

const DEFAULTS = await resolveSettings(SERVICE_SETTINGS, { flags: {}, env: {}, cwd: '.' });
/** Chores come seldom, since time must pass the ten minutes for which an upload is waited for, and each one costs. */
const CHORE_MS = 6 * MINUTE;
/** A delete by query that has to wait for its turn can take a sweep of its own. */
const ROUNDS_TO_DRAIN = 12;
const ROUNDS_TO_COLLECT = 30;

/** One life of a cluster: bursts of requests and faults, then calm, in which all must come right. */
export async function runSeed(world: World, directory: string): Promise<void> {
  const { random } = world;
  const every = () => random.integer(CHORE_MS / 2, CHORE_MS);
  const settings = {
    ...DEFAULTS,
    ...{ sweepMs: every(), collectMs: every(), pollMs: every(), indexThreads: 1, searchThreads: 1 },
    ...{ waitTimeoutMs: 3 * SECOND, batchMs: random.pick([0, 100]), maxBacklog: random.pick([4, 1000, 1000]) },
    keepGenerationsMs: random.pick([1, MINUTE, 5 * MINUTE]),
  };
  const cluster = new SimulatedCluster(world, settings, directory);
  try {
    await world.run(async () => {
      for (const role of ['ingest', 'ingest', 'indexer', 'indexer', 'searcher'] as const) cluster.add(role);
      if (random.chance(0.2)) cluster.add(random.pick(['ingest', 'indexer', 'searcher']));
      const clients = (random.chance(0.15) ? ['books', 'films'] : ['books']).map((name) => new Clients(cluster, name));
      await world.wait(100);
      for (const each of clients) await each.define();
      await misbehave(cluster, clients, directory);
      await calmDown(cluster);
      await checkSearches(cluster, clients);
      if (random.chance(0.25)) await checkCollection(cluster);
    });
  } finally {
    cluster.stop();
  }
}

async function misbehave(cluster: SimulatedCluster, clients: Clients[], directory: string): Promise<void> {
  const { world, queue, network, members } = cluster;
  const { random } = world;
  const faults = [
    () => cluster.crash(random.pick(members).actor),
    () => (random.pick(members).actor.frozenUntil = world.time + network.longTime()),
    () => cluster.damageCache(cluster.some('indexer')),
    () => cluster.damageCache(cluster.some('searcher')),
    () => (world.count('Redis: emptied'), queue.empty()),
    () => (world.count('Redis: down'), queue.goDown(network.longTime())),
    () => random.pick(clients).dropAndDefine(),
    () => backUp(cluster, directory),
  ].filter(() => random.chance(0.6));

  const running: unknown[] = [];
  for (let bursts = random.integer(2, 3); bursts > 0; bursts--) {
    const gapMs = random.pick([10, 60, 300]);
    for (let steps = random.integer(3, 9); steps > 0; steps--) {
      running.push(random.pick(random.pick(clients).actions)());
      if (faults.length > 0 && random.chance(0.15)) running.push(random.pick(faults)());
      await world.wait(random.integer(0, gapMs));
    }
    await world.wait(random.integer(SECOND, random.pick([5 * SECOND, 8 * MINUTE, 16 * MINUTE])));
    cluster.checkGenerations();
  }
  await Promise.all(running);
}

/** The faults end. What was held back arrives, and then every logged batch must be applied and the queue be empty. */
async function calmDown(cluster: SimulatedCluster): Promise<void> {
  const { world, model, queue, network } = cluster;
  network.mend();
  queue.isFaulty = false;
  do await world.wait(Math.max(0, network.calmAt - world.time) + 5 * SECOND);
  while (network.calmAt > world.time);

  const isBehind = ({ uid }) => {
    const { generations, batches } = model.histories.get(uid)!;
    return (generations.at(-1)!.manifest?.watermark ?? 0) < batches.length;
  };
  for (let round = 0; queue.size > 0 || model.alive().some(isBehind); round++) {
    if (round === ROUNDS_TO_DRAIN) throw new Error('The backlog does not drain.');
    await world.wait(CHORE_MS);
  }
  cluster.checkGenerations();
}

async function checkSearches(cluster: SimulatedCluster, clients: Clients[]): Promise<void> {
  const { world, model } = cluster;
  // Long enough for a searcher to poll, and so to hear of an index that was made again.
  await world.wait(cluster.settings.pollMs + SECOND);
  for (const searcher of cluster.members.filter(({ role }) => role === 'searcher')) {
    for (const { uid, name, snapshots } of model.alive()) {
      const { generations, batches } = model.histories.get(uid)!;
      const { state } = generations.at(-1)!;
      const client = clients.find((each) => each.name === name)!;
      const answer = await client.search(searcher, { minSequence: batches.length });
      if (answer?.documents !== state.documents) throw new Error(`In the end a search gives: ${answer?.documents}`);

      const failures = await cluster.ask(searcher, 'failures', (get) => get(IndexesService).failures(name, {}));
      const invalid = failures?.filter(({ reason }) => reason === 'invalid').map(({ id }) => `${id}:invalid`);
      if (invalid?.sort().join() !== (state.notes.match(/\w+:invalid/g) ?? []).join()) {
        throw new Error(`In the end the failures are: ${invalid}`);
      }
      for (const { name: snapshot, generation } of snapshots) {
        const held = await client.search(searcher, { snapshot });
        if (held?.generation !== generation) throw new Error(`The snapshot of generation ${generation} is lost.`);
        world.count('snapshots searched in the end');
      }
    }
  }
}

/** One indexer, left alone, must bring the store down to what the newest generations and the snapshots hold. */
async function checkCollection(cluster: SimulatedCluster): Promise<void> {
  const { world, model, contents, members } = cluster;
  const collector = cluster.some('indexer');
  for (const member of members) if (member !== collector) member.actor.kill();
  const garbage = () => {
    const needed = model.alive().flatMap(({ uid, snapshots }) => {
      const { generations } = model.histories.get(uid)!;
      const kept = [generations.length - 1, ...snapshots.map(({ generation }) => generation)].filter(Boolean);
      const keys = kept.flatMap((number) => [
        `manifests/${String(number).padStart(16, '0')}`,
        ...filesOf(generations[number].manifest).map((name) => `segments/${name}`),
      ]);
      return keys.map((key) => `indexes/${uid}/${key}`);
    });
    return [...contents.keys()].filter((key) => key.startsWith('indexes/') && !needed.includes(key));
  };
  for (let round = 0; garbage().length > 0; round++) {
    if (round === ROUNDS_TO_COLLECT) throw new Error(`This is never collected: ${garbage().join(' ')}`);
    await world.wait(CHORE_MS);
  }
  world.count('stores collected to the last object');
}
