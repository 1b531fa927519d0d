import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

const MAIN = join(import.meta.dirname, '../../dist/command/main.js');

it('times a search beside an empty Node', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [MAIN, '--rounds', '1', '--json']);
  const figures = JSON.parse(stdout.trim().split('\n').at(-1));
  expect(figures).toEqual({ nodeMs: expect.any(Number), searchMs: expect.any(Number) });
  expect(stdout).toMatch(/^node -e 0 +\d+ ms\nskerry search +\d+ ms \(goal 300 ms/);
});
