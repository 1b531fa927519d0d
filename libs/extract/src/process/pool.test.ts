import { expect, onTestFinished, test, vi } from 'vitest';
import { MEGABYTE, withDefaults } from '../options.js';
import { Pool, type PoolOptions } from './pool.js';

const SCRIPT = new URL('../testing/unruly-process.js', import.meta.url);

function poolOf(options: Partial<PoolOptions> = {}, script = SCRIPT): Pool<string, number> {
  const pool = new Pool<string, number>(script, withDefaults({ processes: 1, ...options }));
  onTestFinished(() => pool.close());
  return pool;
}

const answered = { reply: expect.any(Number) };

test('one process serves request after request', async () => {
  const pool = poolOf();
  const first = await pool.run('pid');
  expect(first).toEqual(answered);
  expect(await pool.run('pid')).toEqual(first);
});

test.for([
  ['crash', 'crash'],
  ['buffers', 'memory'],
  ['objects', 'memory'],
])('%s stops only its own request', async ([request, stopped]) => {
  const pool = poolOf({ maxMemoryBytes: 150 * MEGABYTE });
  expect(await Promise.all([pool.run(request), pool.run('pid')])).toEqual([{ stopped }, answered]);
});

test('a request that never ends times out', async () => {
  expect(await poolOf({ timeoutMs: 100 }).run('spin')).toEqual({ stopped: 'timeout' });
});

test('others pass a slow request, and closing rejects it', async () => {
  const pool = poolOf();
  const slow = expect(pool.run('spin')).rejects.toThrow('closed');
  expect(await pool.run('pid')).toEqual(answered);
  await pool.close();
  await slow;
  await expect(pool.run('pid')).rejects.toThrow('closed');
});

test('a request is not blamed for what an earlier one left behind', async () => {
  const pool = poolOf();
  await pool.run('doom');
  expect(await pool.run('pid')).toEqual(answered);
});

test('an idle process ends, and another starts when needed', async () => {
  const pool = poolOf({ idleMs: 20 });
  const { reply: pid } = await pool.run('pid');
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow('ESRCH'), 60_000);
  expect(await pool.run('pid')).toEqual(answered);
});

test('a process that cannot start is an error, and not the fault of the request', async () => {
  await expect(poolOf({}, new URL('missing.js', SCRIPT)).run('pid')).rejects.toThrow(/did not start[^]*missing\.js/);
});
