import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

const MAIN = join(import.meta.dirname, '../../dist/binary-port/main.js');

it('loads the same rows each way, and reports them', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [MAIN, '--rows', '2000', '--rounds', '1', '--json']);
  const load = { documents: 2000, seconds: expect.any(Number), peakBytes: expect.any(Number) };
  expect(JSON.parse(stdout.trim().split('\n').at(-1))).toMatchObject({ engine: load, port: load, refreshing: load });
  expect(stdout).toMatch(/the binary port +[\d,]+ rows a second +\d+\.\d\d×/);
});
