import assert from 'node:assert/strict';
import type { Random } from '../../libs/engine/src/testing/random.js';
import type { S3Server } from '../../tools/test-servers/servers.js';
import { type FaultName, faultsOf } from './faults.js';
import { Load, until } from './load.js';
import { OwnCluster } from './own-cluster.js';

const WRITERS = 6;
/** The ids in play move on as writes are made, so that every moment of the run leaves some ids' last writes. */
const WRITES_PER_ID = 5;
const IDS_IN_PLAY = 4;
const WRITES_BETWEEN_FAULTS = 30;
/** Writers rest once they are so far past a fault, so that a slow machine does not also get more work. */
const MAX_WRITES_IN_A_FAULT = 120;

/** Sweeps and collections race with everything else, and not once a minute. */
const SETTINGS = {
  SKERRY_SWEEP_MS: '3000',
  SKERRY_COLLECT_MS: '2000',
  SKERRY_KEEP_GENERATIONS_MS: '3000',
  SKERRY_POLL_MS: '1000',
};

/** Gives a cluster under load one fault after another, and fails if a write is lost or doubled, or a deleted one returns. */
export function runFaults(
  s3: S3Server,
  random: Random,
  plan: (all: FaultName[]) => FaultName[],
  onFault: (name: FaultName) => void = () => {},
): Promise<{ sent: number; acknowledged: number }> {
  return OwnCluster.run(s3, SETTINGS, async (cluster) => {
    const load = new Load(cluster, random);
    const { history } = load;
    const faults = faultsOf(cluster, random);
    await load.createIndex();

    let allowed = 0;
    const nextId = () => `d${Math.floor(history.writes.length / WRITES_PER_ID) + random.integer(1, IDS_IN_PLAY)}`;
    const write = () => (history.acknowledged < allowed ? load.write(nextId()) : undefined);
    for (let writer = 0; writer < WRITERS; writer++) load.repeat(write, 50);
    load.repeat(() => load.lookForDoubles(), 500);
    const writeOn = () => {
      const target = history.acknowledged + WRITES_BETWEEN_FAULTS;
      allowed = target + MAX_WRITES_IN_A_FAULT;
      return until('writes are acknowledged again', () => history.acknowledged >= target);
    };
    try {
      for (const name of plan(Object.keys(faults) as FaultName[])) {
        await writeOn();
        onFault(name);
        await faults[name]();
      }
      await writeOn();
    } finally {
      await load.stop();
    }

    await load.verify();
    // A refusal is what a fault may cost. A 500 is not.
    assert.deepEqual(
      load.errors.filter((error) => error.includes(': 500 ')),
      [],
    );
    const deletes = await Promise.all(
      cluster.members.indexer.map((each) => each.metric('store_requests_total', 'delete')),
    );
    assert(Math.max(...deletes) > 0, 'No garbage was collected, so the run proves little.');
    return { sent: history.writes.length, acknowledged: history.acknowledged };
  });
}
