import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

const MAIN = join(import.meta.dirname, '../../dist/cluster/main.js');

it('follows every write to a replica, and counts what the store was asked', async () => {
  const flags = '--rate 10 --seconds 1 --warm-up 1 --no-idle --indexers 1 --searchers 1 --json'.split(' ');
  const { stdout } = await promisify(execFile)(process.execPath, [MAIN, ...flags], { timeout: 290_000 });
  const positive = expect.toSatisfy((figure) => figure > 0);
  expect(JSON.parse(stdout.trim().split('\n').at(-1))).toMatchObject({
    writes: 10,
    searchableMs: { median: positive, p99: positive },
    requestsPer1000Writes: { put: positive, get: positive },
  });
});
