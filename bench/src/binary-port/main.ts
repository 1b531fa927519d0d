import { execFile } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Command } from 'commander';
import { BenchError } from '../bench-error.js';
import { wholeNumber } from '../options.js';
import { runBenchmark } from '../run-benchmark.js';
import type { Load } from './load.js';
import { loadThroughPort } from './through-port.js';
import { writeTrips } from './trips.js';

const ENGINE_PROCESS = fileURLToPath(new URL('./engine-process.js', import.meta.url));
const GOAL = 0.8;
const NEVER_SECONDS = 1e6;
const DEFAULT_REFRESH_SECONDS = 1;

const TITLES = {
  engine: 'the library, JSON Lines',
  port: 'the binary port',
  refreshing: 'the same, refreshing each second',
};

type Loads = Record<keyof typeof TITLES, Load>;

const options = new Command('npm run bench:binary-port --')
  .description("Loads CSV through Lucene Server's binary port, beside the library on the same rows. Linux only.")
  .option('--rows <n>', 'how many rows', wholeNumber, 1_000_000)
  .option('--rounds <n>', 'how many loads to take the median of', wholeNumber, 3)
  .option('--json', 'end with the figures as one line of JSON')
  .parse()
  .opts<{ rows: number; rounds: number; json?: boolean }>();

async function loadEachWay(csv: string, lines: string, folder: string, signal: AbortSignal): Promise<Loads> {
  const port = await loadThroughPort(csv, join(folder, 'port'), NEVER_SECONDS, signal);
  const places = [lines, join(folder, 'port/indices/trips/shard0/index'), join(folder, 'engine')];
  const { stdout } = await promisify(execFile)(process.execPath, [ENGINE_PROCESS, ...places], { signal });
  const refreshing = await loadThroughPort(csv, join(folder, 'refreshing'), DEFAULT_REFRESH_SECONDS, signal);
  rmSync(folder, { recursive: true });
  const loads = { engine: JSON.parse(stdout) as Load, port, refreshing };
  const wrong = Object.values(loads).find(({ documents }) => documents !== options.rows);
  if (wrong) throw new BenchError(`Expected ${options.rows} documents, not ${wrong.documents}.`);
  return loads;
}

function report(loads: Loads): string[] {
  const { engine, port } = loads;
  const rows = Object.entries(TITLES).map(([way, title]) => {
    const { documents, seconds, cpuSeconds, peakBytes } = loads[way as keyof Loads];
    const rate = `${Math.round(documents / seconds)
      .toLocaleString('en')
      .padStart(9)} rows a second`;
    const ratios = `${(engine.seconds / seconds).toFixed(2)}× (by CPU time ${(engine.cpuSeconds / cpuSeconds).toFixed(2)}×)`;
    return `${title.padEnd(33)}${rate}  ${ratios}  ${cpuSeconds.toFixed(1)} CPU s  peak ${(peakBytes / 1e6).toFixed(0)} MB`;
  });
  return [...rows, `goal ${GOAL}×: ${engine.seconds / port.seconds >= GOAL ? 'met' : 'MISSED'}`];
}

await runBenchmark(async (folder, signal) => {
  if (process.platform !== 'linux') throw new BenchError('This benchmark reads /proc, so it needs Linux.');
  const [csv, lines] = [join(folder, 'trips.csv'), join(folder, 'trips.jsonl')];
  writeTrips(options.rows, csv, lines);
  const rounds: Loads[] = [];
  // In turns, so that whatever else the machine does weighs on all three.
  while (rounds.length < options.rounds) rounds.push(await loadEachWay(csv, lines, join(folder, 'round'), signal));
  const medianOf = (way: keyof Loads): Load =>
    rounds.map((round) => round[way]).sort((a, b) => a.seconds - b.seconds)[Math.floor(rounds.length / 2)]!;
  const loads = { engine: medianOf('engine'), port: medianOf('port'), refreshing: medianOf('refreshing') };
  console.log(
    `${options.rows.toLocaleString('en')} rows, ${(statSync(csv).size / 1e6).toFixed(0)} MB of CSV, each load with its commit`,
  );
  console.log(report(loads).join('\n'));
  if (options.json) console.log(JSON.stringify(loads));
});
