import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { wholeNumber } from '../options.js';
import { runBenchmark } from '../run-benchmark.js';
import { spreadOf } from '../spread.js';
import { type Figures, formatFigures } from './report.js';
import { Servers } from './servers.js';
import { requestsDuring, scaled } from './store-requests.js';
import { WriteLoad } from './write-load.js';

/** For the merges that the last writes set off. */
const SETTLE_MS = 2000;
/** Polls, sweeps and collections come every 5, 30 and 60 s, so a minute holds a whole number of each. */
const TIMER_CYCLE_SECONDS = 60;

interface Options {
  readonly rate: number;
  readonly seconds: number;
  readonly warmUp: number;
  readonly idleMinutes: number;
  readonly idle: boolean;
  readonly ingests: number;
  readonly indexers: number;
  readonly searchers: number;
  readonly json?: boolean;
}

async function measureIdle(accessLog: string, minutes: number): Promise<Figures['idle']> {
  const measuredSeconds = minutes * TIMER_CYCLE_SECONDS;
  console.error(`Idling for ${measuredSeconds} s…`);
  const [requests] = await requestsDuring(accessLog, () => setTimeout(measuredSeconds * 1000));
  return { measuredSeconds, requestsPerHour: scaled(requests, 3600 / measuredSeconds) };
}

async function measure(options: Options, servers: Servers): Promise<Figures> {
  console.error('Starting Redis, Ceph and the cluster…');
  await servers.startBackends();
  const [ingests, searchers] = await Promise.all([
    servers.startServices('ingest', options.ingests),
    servers.startServices('searcher', options.searchers),
    servers.startServices('indexer', options.indexers),
  ]);
  const load = new WriteLoad(ingests, searchers);
  await load.createIndex();
  // One write by itself, so that every thread has started before the load does.
  await load.run(1, 1);
  const write = async (seconds: number) => {
    const delays = await load.run(options.rate, seconds);
    await setTimeout(SETTLE_MS);
    return delays;
  };

  console.error(`Warming up for ${options.warmUp} s, and writing for ${options.seconds} s…`);
  await write(options.warmUp);
  const [requests, { acknowledged, searchable }] = await requestsDuring(servers.accessLog, () =>
    write(options.seconds),
  );
  return {
    writes: acknowledged.length,
    acknowledgedMs: spreadOf(acknowledged),
    searchableMs: spreadOf(searchable),
    requestsPer1000Writes: scaled(requests, 1000 / acknowledged.length),
    idle: options.idle ? await measureIdle(servers.accessLog, options.idleMinutes) : undefined,
  };
}

const options = new Command('npm run bench:cluster --')
  .description('Times writes until they are searchable, and counts store requests, with Redis and Ceph on loopback.')
  .option('--rate <n>', 'writes a second', wholeNumber, 100)
  .option('--seconds <n>', 'how long to write', wholeNumber, 60)
  .option('--warm-up <seconds>', 'how long to write before that', wholeNumber, 15)
  .option('--idle-minutes <n>', 'how long to count requests with no writes', wholeNumber, 1)
  .option('--no-idle', 'leave that out')
  .option('--ingests <n>', 'ingest processes', wholeNumber, 1)
  .option('--indexers <n>', 'indexer processes', wholeNumber, 2)
  .option('--searchers <n>', 'searcher processes', wholeNumber, 2)
  .option('--json', 'end with the figures as one line of JSON')
  .parse()
  .opts<Options>();

await runBenchmark(async (folder, signal) => {
  const figures = await measure(options, new Servers(folder, signal));
  const { rate, seconds, ingests, indexers, searchers } = options;
  const processes = `${ingests} ingest, ${indexers} indexer and ${searchers} searcher processes`;
  console.log(`${rate} writes a second for ${seconds} s; ${processes}.\n\n${formatFigures(figures)}`);
  if (options.json) console.log(JSON.stringify(figures));
});
// The servers would keep this process alive, and they end with it.
process.exit();
