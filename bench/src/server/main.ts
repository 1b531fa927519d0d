// `skerry serve` beside the engine alone and beside its own empty route.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { spreadOf } from '../cluster/report.js';
import { CORPUS_PACKAGES, writeCorpus } from '../corpus.js';
import { isOnPath, requirePackages } from '../debian.js';
import { drawTasks } from '../draw-tasks.js';
import { median } from '../median.js';
import { existingFile, wholeNumber } from '../options.js';
import { Peer } from '../peer.js';
import { Random } from '../random.js';
import { table } from '../report.js';
import { progress, runBenchmark } from '../run-benchmark.js';
import type { Task } from '../tasks.js';
import { grpcRate } from './grpc-load.js';
import { type Load, restRate, type RestRequest } from './rest-load.js';
import { INDEX, INDEX_PATH, ServeProcess } from './serve-process.js';

const CONNECTIONS = 16;
const WARM_UP_SECONDS = 8;
const SEARCH_EVERY_MS = 10;
const SEARCH_PATH = `${INDEX_PATH}/search`;

const options = new Command('npm run bench:server --')
  .description('Times importing and searching through skerry serve.')
  .option('--corpus <file>', 'as for npm run bench', existingFile)
  .option('--seconds <n>', 'of each load', wholeNumber, 4)
  .option('--rounds <n>', 'of each measure, whose median counts', wholeNumber, 3)
  .parse()
  .opts<{ corpus?: string; seconds: number; rounds: number }>();

const ratio = (part: number, whole: number): string => `${(part / whole).toFixed(2)}×`;
const searchUrl = ({ query }: Task): string => `${SEARCH_PATH}?q=${encodeURIComponent(query)}`;

/** The measures take turns, so that a slow minute of the machine falls on all of them. */
async function medians(measures: readonly (() => Promise<number>)[]): Promise<number[]> {
  const figures = measures.map((): number[] => []);
  for (let round = 0; round < options.rounds; round++) {
    for (const [i, measure] of measures.entries()) figures[i]?.push(await measure());
  }
  return figures.map(median);
}

async function measureImport(corpus: string, folder: string, signal: AbortSignal): Promise<string> {
  const peaks: number[] = [];
  const [engine = NaN, served = NaN] = await medians([
    async () => (await Peer.skerry(mkdtempSync(join(folder, 'engine-')), signal).index(corpus)).indexSeconds,
    async () => {
      const server = await ServeProcess.start(mkdtempSync(join(folder, 'import-')), signal);
      const seconds = await server.import(corpus);
      await server.untilIdle();
      peaks.push(server.peakBytes);
      await server.stop();
      return seconds;
    },
  ]);
  return table([
    ['import', 'engine, s', 'serve, s', 'rate', 'peak MB'],
    ['', engine.toFixed(2), served.toFixed(2), ratio(engine, served), (Math.max(...peaks) / 1e6).toFixed(0)],
  ]);
}

async function measureRates(server: ServeProcess, tasks: readonly Task[], folder: string): Promise<string[][]> {
  const load: Load = { connections: CONNECTIONS, seconds: options.seconds };
  const rest = (requests: readonly RestRequest[]) => () => restRate(server.url, requests, load, folder);
  const grpc = (method: [string, string], messages: object[]) => () => grpcRate(server.grpc, method, messages, load);
  const terms = tasks.filter(({ kind }) => kind === 'term');
  const everyKind = tasks.map((task): RestRequest => ['GET', searchUrl(task)]);
  const protocols = [
    {
      'REST, empty route': rest([['GET', '/healthz']]),
      'REST, GET, one word': rest(terms.map((task) => ['GET', searchUrl(task)])),
      'REST, GET, every kind': rest(everyKind),
      'REST, POST, every kind': rest(tasks.map(({ query }) => ['POST', SEARCH_PATH, JSON.stringify({ query })])),
    },
    {
      'gRPC, health check': grpc(['grpc.health.v1.Health', 'Check'], [{}]),
      'gRPC, every kind': grpc(
        ['skerry.v1.SearchService', 'Search'],
        tasks.map(({ query }) => ({ index: INDEX, query })),
      ),
    },
  ];
  // Each thread compiles its own hot code, which takes some thousands of searches.
  await restRate(server.url, everyKind, { ...load, seconds: WARM_UP_SECONDS }, folder);
  const rows = [];
  for (const measures of protocols) {
    const rates = await medians(Object.values(measures));
    const [empty = NaN] = rates;
    rows.push(...Object.keys(measures).map((name, i) => [name, rates[i]!.toFixed(0), ratio(rates[i]!, empty)]));
  }
  return rows;
}

/** Searches go out on a schedule, whether or not earlier ones are answered, so a pause counts for all that it delays. */
async function latencyDuring(server: ServeProcess, tasks: readonly Task[], work: Promise<unknown>): Promise<string[]> {
  let isWorking = true;
  const done = work.finally(() => (isWorking = false));
  const searches: Promise<number>[] = [];
  await server.longestTickMs();
  for (; isWorking; await setTimeout(SEARCH_EVERY_MS)) {
    const start = performance.now();
    const url = searchUrl(tasks[searches.length % tasks.length]!);
    searches.push(server.call('GET', url).then(() => performance.now() - start));
  }
  await done;
  const { median, p99, max } = spreadOf(await Promise.all(searches));
  return [median, p99, max, await server.longestTickMs()].map((ms) => ms.toFixed(0));
}

async function measureSearches(corpus: string, folder: string, signal: AbortSignal): Promise<string[]> {
  const tasks = await drawTasks(corpus, 1);
  new Random(1).shuffle(tasks);
  const own = mkdtempSync(join(folder, 'search-'));

  const alone = await ServeProcess.start(own, signal, ['--search-threads', '1']);
  await alone.import(corpus);
  await alone.untilIdle();
  const withOne = await measureRates(alone, tasks, folder);
  await alone.stop();

  const server = await ServeProcess.start(own, signal, ['--search-threads', '2']);
  const withTwo = await measureRates(server, tasks, folder);
  const idle = await latencyDuring(server, tasks, setTimeout(options.seconds * 1000));
  const replaceAll = server.import(corpus).then(() => server.untilIdle());
  const busy = await latencyDuring(server, tasks, replaceAll);
  await server.stop();
  return [
    table([
      ['answers a second', 'one search thread', '', 'two', ''],
      ...withOne.map((row, i) => [...row, ...withTwo[i]!.slice(1)]),
    ]),
    table([
      ['search, ms', 'median', '99%', 'max', 'longest 10 ms tick'],
      ['idle', ...idle],
      ['importing and merging', ...busy],
    ]),
  ];
}

await runBenchmark(async (folder, signal) => {
  requirePackages({ ...(options.corpus ? {} : CORPUS_PACKAGES), wrk: () => isOnPath('wrk') });
  const corpus = options.corpus ?? join(folder, 'corpus.jsonl');
  if (!options.corpus) await writeCorpus(corpus, 1);
  progress('Importing');
  const imports = await measureImport(corpus, folder, signal);
  progress('Searching');
  console.log([imports, ...(await measureSearches(corpus, folder, signal))].join('\n\n'));
});
