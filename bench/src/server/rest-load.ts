import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { BenchError } from '../bench-error.js';

const SCRIPT = join(import.meta.dirname, '../../lua/requests.lua');

export type RestRequest = readonly [method: string, path: string, body?: string];

export interface Load {
  readonly connections: number;
  readonly seconds: number;
}

/** Answers a second. wrk is used since a client in Node would take one of two cores for itself. */
export async function restRate(
  url: string,
  requests: readonly RestRequest[],
  { connections, seconds }: Load,
  folder: string,
): Promise<number> {
  const file = join(folder, 'requests.tsv');
  writeFileSync(file, requests.map(([method, path, body = '']) => `${method}\t${path}\t${body}\n`).join(''));
  const flags = ['--threads', '1', '--connections', `${connections}`, '--duration', `${seconds}s`, '--script', SCRIPT];
  const { stdout } = await promisify(execFile)('wrk', [...flags, url, '--', file]);
  const summary = JSON.parse(stdout.slice(stdout.indexOf('{'))) as Record<'answered' | 'failed' | 'seconds', number>;
  if (summary.failed > 0) throw new BenchError(`${summary.failed} requests like ${requests[0]?.join(' ')} failed.`);
  return summary.answered / summary.seconds;
}
