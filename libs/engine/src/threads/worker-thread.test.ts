import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EngineError } from '../errors.js';
import { ThreadGroup } from './thread-group.js';
import { WorkerThread } from './worker-thread.js';

function start(file = './testing/echo-worker.js', relief = undefined) {
  const thread = new WorkerThread({ name: 'echo', file: new URL(file, import.meta.url), youngGenerationMb: 4, relief });
  onTestFinished(() => thread.close());
  return thread;
}

test('an error keeps its class, code and position, and the thread goes on', async () => {
  const thread = start();
  const error = await thread.call('refuse', []).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EngineError);
  expect(error).toMatchObject({ code: 'query-syntax', position: 7, message: 'Expected a term.' });
  await expect(thread.call('echo', [() => 1])).rejects.toThrow('could not be cloned');
  expect(await thread.call('echo', [2n ** 63n])).toBe(2n ** 63n);
  expect(thread.pending).toBe(0);
});

test('a thread that stops fails its waiting calls and later ones', async () => {
  const thread = start();
  const calls = await Promise.allSettled([thread.call('exit', []), thread.call('echo', [1])]);
  expect(calls.map(({ reason }) => reason.message)).toEqual(Array(2).fill('The echo thread exited with code 3.'));
  await expect(thread.call('echo', [1])).rejects.toThrow('exited with code 3');
  await expect(start('./testing/absent.js').call('echo', [1])).rejects.toThrow('The echo thread crashed: Cannot find');
});

test('a group starts threads on demand, and steers calls away from one that is stuck', async () => {
  const group = new ThreadGroup(2, start);
  await group.pick().call('echo', [1]);
  await group.pick().call('echo', [2]);
  expect(group.started).toHaveLength(1);

  const flag = new Int32Array(new SharedArrayBuffer(4));
  const stuck = group.pick().call('wait', [flag]);
  await group.pick().call('echo', [3]);
  await setTimeout(50);
  expect(await Promise.all([4, 5, 6].map((n) => group.pick().call('echo', [n])))).toEqual([4, 5, 6]);
  Atomics.store(flag, 0, 1);
  Atomics.notify(flag, 0);
  await stuck;
});

describe('a read', () => {
  const neverSet = new Int32Array(new SharedArrayBuffer(4));

  test('stops when its signal aborts or its deadline passes, and the thread goes on', async () => {
    const thread = start();
    await thread.call('echo', [0]);
    const left = new AbortController();
    const read = (method, patience) => thread.read(method, [neverSet], patience).catch((error) => error.code ?? error);
    const running = read('heed', { signal: left.signal });
    // It would end the thread if it ran.
    expect(await read('exit', { deadline: Date.now() })).toBe('timeout');
    left.abort('gone');
    expect(await running).toBe('gone');
    expect(await read('heed', { deadline: Date.now() + 20 })).toBe('timeout');
    expect(await thread.call('echo', [1])).toBe(1);
  });

  test('that does not stop loses its thread, and those behind it are answered by another', async () => {
    const group = new ThreadGroup(1, () => start(undefined, () => (group.dropStopped(), group.pick())));
    const first = group.pick();
    const flag = new Int32Array(new SharedArrayBuffer(8));
    const left = new AbortController();
    const stuck = first.read('ignore', [flag], { signal: left.signal }).catch((error) => error);
    const behind = first.read('echo', [1], {});
    await expect.poll(() => Atomics.load(flag, 1)).toBe(1);
    left.abort('gone');
    expect([await stuck, await behind, first.isStopped]).toEqual(['gone', 1, true]);
  });

  test('does not wait behind a slow call while another thread is free', async () => {
    const other = start();
    const thread = start(undefined, () => other);
    thread.call('wait', [neverSet]).catch(() => {});
    expect(await thread.read('echo', [1], {})).toBe(1);
  });

  test('outlives the crash of the call before it', async () => {
    const other = start();
    const thread = start(undefined, () => other);
    await thread.call('echo', [0]);
    const outcomes = await Promise.allSettled([thread.read('exit', [], {}), thread.read('echo', [1], {})]);
    expect(outcomes).toMatchObject([{ status: 'rejected' }, { value: 1 }]);
  });
});
