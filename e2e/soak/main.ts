import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { wholeNumber } from '../../bench/src/options.js';
import { Random } from '../../libs/engine/src/testing/random.js';
import { Load } from '../faults/load.js';
import { OwnCluster, startCeph } from '../faults/own-cluster.js';
import { gaugesOf } from './gauges.js';
import { judge, type Series } from './level.js';

const { minutes, rate } = new Command('npm run soak --')
  .description('Writes, deletes and searches on a cluster, on Redis and Ceph, and fails if anything keeps growing.')
  .option('--minutes <n>', 'how long; the segment files are judged from 14', wholeNumber, 20)
  .option('--rate <n>', 'writes a second, and as many searches', wholeNumber, 10)
  .parse()
  .opts();

/** So that the index is full within the time that is allowed for settling, and then only changes. */
const IDS = Math.min(1000, minutes * rate * 5);
const SAMPLE_MS = Math.min(10_000, minutes * 2000);
/** The default of five minutes would leave too little of the run after the store has settled. */
const SETTINGS = { SKERRY_KEEP_GENERATIONS_MS: '30000', SKERRY_COLLECT_MS: '10000' };

const isLevel = await OwnCluster.run(await startCeph(), SETTINGS, async (cluster) => {
  const random = new Random(1);
  const load = new Load(cluster, random);
  await load.createIndex();
  const read = await gaugesOf(cluster);
  for (let client = 0; client < rate; client++) {
    load.repeat(() => load.write(`d${random.integer(1, IDS)}`), 1000);
    load.repeat(() => load.search(), 1000);
    await setTimeout(1000 / rate);
  }
  load.repeat(() => load.lookForDoubles(), 10_000);

  const series = new Map<string, Series>();
  const began = Date.now();
  for (let atMs = 0; atMs < minutes * 60_000; atMs = Date.now() - began) {
    for (const { value, ...gauge } of await read()) {
      if (!series.has(gauge.name)) series.set(gauge.name, { ...gauge, samples: [] });
      series.get(gauge.name)!.samples.push({ atMs, value });
    }
    if (atMs % 60_000 < SAMPLE_MS)
      console.error(`Minute ${Math.floor(atMs / 60_000)}: ${load.history.acknowledged} writes.`);
    await setTimeout(SAMPLE_MS);
  }
  await load.stop();

  const verdicts = [...series.values()].map(judge);
  const cell = (value?: number | string) =>
    `${typeof value === 'number' ? Math.round(value) : (value ?? '')}`.padStart(9);
  console.log(`${''.padEnd(30)}${cell('earlier')}${cell('later')}`);
  for (const { name, earlier, later, outcome } of verdicts)
    console.log(`${name.padEnd(30)}${cell(earlier)}${cell(later)}  ${outcome}`);
  await load.verify();
  assert.deepEqual(load.errors, []);
  console.log(`${load.history.acknowledged} writes on ${IDS} ids. No request failed, and no write is lost or doubled.`);
  const outcomes = verdicts.map(({ outcome }) => outcome);
  assert(outcomes.includes('level') || outcomes.includes('RISING'), 'The run was too short to judge anything.');
  return !outcomes.includes('RISING');
});
process.exit(isLevel ? 0 : 1);
