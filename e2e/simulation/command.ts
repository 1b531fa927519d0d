import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

interface Outcome {
  readonly tally: Record<string, number>;
  readonly digests: Record<number, number>;
}

/** In a process of its own, whose clock and modules it changes. A failure's message has the seed. */
export async function simulate(...flags: string[]): Promise<Outcome> {
  const args = ['--import', './tools/run-typescript.js', 'e2e/simulation/main.ts', '--json', ...flags];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: join(import.meta.dirname, '../..') });
  return JSON.parse(stdout.trim().split('\n').at(-1)!);
}
