import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { EngineError } from '../errors.js';
import { ThreadGroup } from './thread-group.js';
import { WorkerThread } from './worker-thread.js';

function start(file = './testing/echo-worker.js') {
  const thread = new WorkerThread({ name: 'echo', file: new URL(file, import.meta.url), youngGenerationMb: 4 });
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
