import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { mediansInTurns } from '../median.js';
import { Peer } from '../peer.js';
import { ratio, table } from '../report.js';
import { ServeProcess } from './serve-process.js';

/** Gives a table of the time that `skerry serve` takes to import the corpus, beside that of the engine alone. */
export async function measureImport(
  corpus: string,
  rounds: number,
  folder: string,
  signal: AbortSignal,
): Promise<string> {
  const peaks: number[] = [];
  const byEngine = async () =>
    (await Peer.skerry(mkdtempSync(join(folder, 'engine-')), signal).index(corpus)).indexSeconds;
  const byServer = async () => {
    const server = await ServeProcess.start(mkdtempSync(join(folder, 'import-')), signal);
    const seconds = await server.import(corpus);
    await server.untilIdle();
    peaks.push(server.peakBytes);
    await server.stop();
    return seconds;
  };
  const [engine = NaN, served = NaN] = await mediansInTurns([byEngine, byServer], rounds);
  return table([
    ['import', 'engine, s', 'serve, s', 'rate', 'peak MB'],
    ['', engine.toFixed(2), served.toFixed(2), ratio(engine, served), (Math.max(...peaks) / 1e6).toFixed(0)],
  ]);
}
