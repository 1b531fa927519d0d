// `skerry serve` beside the engine alone and beside its own empty route.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { CORPUS_PACKAGES, writeCorpus } from '../corpus.js';
import { isOnPath, requirePackages } from '../debian.js';
import { drawTasks } from '../draw-tasks.js';
import { existingFile, wholeNumber } from '../options.js';
import { Random } from '../random.js';
import { table } from '../report.js';
import { progress, runBenchmark } from '../run-benchmark.js';
import { measureImport } from './measure-import.js';
import { measureLatency } from './measure-latency.js';
import { measureRates, type Repeats } from './measure-rates.js';
import { ServeProcess } from './serve-process.js';

const options = new Command('npm run bench:server --')
  .description('Times importing and searching through skerry serve.')
  .option('--corpus <file>', 'as for npm run bench', existingFile)
  .option('--seconds <n>', 'of each load', wholeNumber, 4)
  .option('--rounds <n>', 'of each measure, whose median counts', wholeNumber, 3)
  .parse()
  .opts<Repeats & { corpus?: string }>();

async function measureSearches(corpus: string, folder: string, signal: AbortSignal): Promise<string[]> {
  const tasks = await drawTasks(corpus, 1);
  new Random(1).shuffle(tasks);
  const own = mkdtempSync(join(folder, 'search-'));

  const alone = await ServeProcess.start(own, signal, ['--search-threads', '1']);
  await alone.import(corpus);
  await alone.untilIdle();
  const withOne = await measureRates(alone, tasks, options, folder);
  await alone.stop();

  const server = await ServeProcess.start(own, signal, ['--search-threads', '2']);
  const withTwo = await measureRates(server, tasks, options, folder);
  const latency = await measureLatency(server, tasks, corpus, options.seconds);
  await server.stop();
  const rates = table([
    ['answers a second', 'one search thread', '', 'two', ''],
    ...withOne.map((row, i) => [...row, ...withTwo[i]!.slice(1)]),
  ]);
  return [rates, latency];
}

await runBenchmark(async (folder, signal) => {
  requirePackages({ ...(options.corpus ? {} : CORPUS_PACKAGES), wrk: () => isOnPath('wrk') });
  const corpus = options.corpus ?? join(folder, 'corpus.jsonl');
  if (!options.corpus) await writeCorpus(corpus, 1);
  progress('Importing');
  const imports = await measureImport(corpus, options.rounds, folder, signal);
  progress('Searching');
  console.log([imports, ...(await measureSearches(corpus, folder, signal))].join('\n\n'));
});
