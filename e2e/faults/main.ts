import { Command } from 'commander';
import { wholeNumber } from '../../bench/src/options.js';
import { Random } from '../../libs/engine/src/testing/random.js';
import type { FaultName } from './faults.js';
import { startCeph } from './own-cluster.js';
import { runFaults } from './run-faults.js';

const { kills, seed } = new Command('npm run faults --')
  .description('Kills the processes of a cluster under load, on Redis and Ceph, with other faults between the kills.')
  .option('--kills <n>', 'how many times to kill', wholeNumber, 100)
  .option('--seed <n>', 'decides the faults and the writes, but not their timing', wholeNumber, 1)
  .parse()
  .opts();

const KILLS_PER_OTHER_FAULT = 4;
const random = new Random(seed);
const isKill = (name: FaultName) => name.startsWith('SIGKILL');

function plan(all: FaultName[]): FaultName[] {
  const others = all.filter((name) => !isKill(name));
  return Array.from({ length: kills }).flatMap((_, n) => [
    random.pick(all.filter(isKill)),
    ...(n % KILLS_PER_OTHER_FAULT === 0 ? [others[(n / KILLS_PER_OTHER_FAULT) % others.length]] : []),
  ]);
}

let killed = 0;
const { sent, acknowledged } = await runFaults(await startCeph(), random, plan, (name) => {
  console.error(`${isKill(name) ? ++killed : ''}`.padStart(5), name);
});
console.log(`${killed} kills. ${acknowledged} of ${sent} writes were acknowledged, and none is lost or doubled.`);
process.exit();
