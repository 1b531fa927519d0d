import { join } from 'node:path';
import { Command } from 'commander';
import { BenchError } from '../bench-error.js';
import { median } from '../median.js';
import { wholeNumber } from '../options.js';
import { runBenchmark } from '../run-benchmark.js';
import { runServer, type ServerRun } from './run-server.js';
import { plainWalk, writeSmallFiles } from './small-files.js';

const MEMORY_GOAL_BYTES = 1e9;
const WALKS_ALLOWED = 3;

interface Options {
  readonly files: number;
  readonly rounds: number;
  readonly json?: boolean;
}

function checked(run: ServerRun, documents: number, changed: number): ServerRun {
  if (run.documents === documents && run.changed === changed) return run;
  throw new BenchError(
    `Expected ${documents} documents and ${changed} changes, not ${run.documents} and ${run.changed}.`,
  );
}

async function measure({ files, rounds }: Options, folder: string, signal: AbortSignal) {
  const serve = (name: string) => runServer(join(folder, name), join(folder, `${name}-data`), signal);
  console.error(`Writing ${files} files…`);
  const bytes = writeSmallFiles(join(folder, 'many'), files);
  writeSmallFiles(join(folder, 'one'), 1);
  console.error('Indexing…');
  const indexing = checked(await serve('many'), files, files);
  checked(await serve('one'), 1, 1);

  console.error('Restarting…');
  const times = { walk: [] as number[], startUp: [] as number[], restart: [] as number[] };
  // In turns, so that whatever else the machine does weighs on all three.
  for (let round = 0; round < rounds; round++) {
    const began = performance.now();
    plainWalk(join(folder, 'many'));
    times.walk.push((performance.now() - began) / 1000);
    times.startUp.push(checked(await serve('one'), 1, 0).seconds);
    times.restart.push(checked(await serve('many'), files, 0).seconds);
  }
  const [walk, startUp, restart] = [median(times.walk), median(times.startUp), median(times.restart)];
  const { seconds, peakBytes } = indexing;
  return {
    files,
    bytes,
    seconds,
    filesPerSecond: files / seconds,
    peakBytes,
    walk,
    startUp,
    restart,
    walks: (restart - startUp) / walk,
  };
}

function report(figures: Awaited<ReturnType<typeof measure>>): string {
  const { files, bytes, seconds, filesPerSecond, peakBytes, walk, startUp, restart, walks } = figures;
  const megabytes = (count: number): string => `${(count / 1e6).toFixed(0)} MB`;
  const verdict = (isMet: boolean): string => (isMet ? 'met' : 'MISSED');
  return [
    `${files.toLocaleString('en')} files, ${megabytes(bytes)}`,
    `indexing, with start-up    ${seconds.toFixed(1)} s, ${filesPerSecond.toFixed(0)} files a second`,
    `peak memory, all processes ${megabytes(peakBytes)} (goal ${megabytes(MEMORY_GOAL_BYTES)}: ${verdict(peakBytes <= MEMORY_GOAL_BYTES)})`,
    `plain walk with stat       ${walk.toFixed(2)} s`,
    `start-up on one file       ${startUp.toFixed(2)} s`,
    `restart, unchanged         ${restart.toFixed(2)} s: start-up and ${walks.toFixed(2)} walks (goal ${WALKS_ALLOWED}: ${verdict(walks <= WALKS_ALLOWED)})`,
  ].join('\n');
}

const options = new Command('npm run bench:files --')
  .description('Times `skerry serve` on a folder of small files, and then its restart beside a plain walk. Linux only.')
  .option('--files <n>', 'how many files', wholeNumber, 100_000)
  .option('--rounds <n>', 'how many restarts to take the median of', wholeNumber, 5)
  .option('--json', 'end with the figures as one line of JSON')
  .parse()
  .opts<Options>();

await runBenchmark(async (folder, signal) => {
  if (process.platform !== 'linux') {
    throw new BenchError('This benchmark reads memory use from /proc, so it needs Linux.');
  }
  const figures = await measure(options, folder, signal);
  console.log(report(figures));
  if (options.json) console.log(JSON.stringify(figures));
});
