import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { register } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { wholeNumber } from '../../bench/src/options.js';
import { SAFEGUARDS } from './safeguards.js';
import { makeNodeVirtual } from './virtual-node.js';
import { World } from './world.js';

const { seeds, first, seed, without, trace, json } = new Command('npm run simulate --')
  .description("Runs a cluster's own code in virtual time, under faults that a seed decides, and holds it to a model.")
  .option('--seeds <n>', 'how many seeds to run', wholeNumber, 200)
  .option('--first <n>', 'the first of them', wholeNumber, 1)
  .option('--seed <n>', 'run only this one', wholeNumber)
  .option('--trace', 'print every step')
  .addOption(
    new Option('--without <safeguard>', 'take one out, so that a seed must fail').choices(Object.keys(SAFEGUARDS)),
  )
  .option('--json', "end with one line of JSON, which has each seed's digest")
  .parse()
  .opts();

const searchThread = {
  file: 'libs/engine/dist/threads/worker-thread.js',
  from: /^[^]*$/,
  to: `export * from ${JSON.stringify(new URL('search-thread.ts', import.meta.url))};`,
};
register('./rewrite-modules.ts', import.meta.url, { data: [searchThread, SAFEGUARDS[without] ?? []].flat() });
const { runSeed } = await import('./run-seed.js');
makeNodeVirtual();

// A seed makes hundreds of small files, which cost several times less in memory.
const folder = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'skerry-simulation-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true })).once('SIGINT', () => process.exit(130));

const tally = new Map<string, number>();
const digests: Record<number, number> = {};
const cpuBefore = process.cpuUsage();
for (const each of seed === undefined ? Array.from({ length: seeds }, (_, n) => first + n) : [seed]) {
  const world = new World(each, tally, trace && console.log);
  try {
    await runSeed(world, join(folder, 'seed'));
  } catch (error) {
    const again = `npm run simulate -- --seed ${each}${without ? ` --without ${without}` : ''} --trace`;
    console.error(`Seed ${each} failed. ${error.stack}\n\nTo see it again: ${again}`);
    process.exitCode = 1;
    break;
  }
  digests[each] = world.digest;
  if (each % 1000 === 0) console.error(`Seed ${each} passed.`);
}

if (!process.exitCode) {
  const { user, system } = process.cpuUsage(cpuBefore);
  const count = Object.keys(digests).length;
  for (const [what, times] of [...tally].sort()) console.log(`${times.toLocaleString('en').padStart(10)}  ${what}`);
  console.log(`${count} seeds passed, at ${Math.round((user + system) / 1000 / count)} ms of CPU each.`);
  if (json) console.log(JSON.stringify({ tally: Object.fromEntries(tally), digests }));
}
