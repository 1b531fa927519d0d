import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BenchError } from './bench-error.js';

export const progress = (doing: string): void => console.error(`${doing}…`);

/**
 * Gives a benchmark a temporary folder, and a signal that ends the programs it starts. What they write can take
 * gigabytes, so an interrupted run cleans up too.
 */
export async function runBenchmark(run: (folder: string, signal: AbortSignal) => Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'skerry-bench-'));
  const programs = new AbortController();
  process.once('exit', () => {
    programs.abort();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  process.once('SIGINT', () => process.exit(130));
  process.once('SIGTERM', () => process.exit(143));

  try {
    await run(folder, programs.signal);
  } catch (error) {
    console.error(error instanceof BenchError ? error.message : error);
    process.exitCode = 1;
  }
}
