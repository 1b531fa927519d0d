import { setTimeout } from 'node:timers/promises';
import { InProcessQueue } from '@skerry/queue';
import { ManualClock } from '@skerry/store/testing';
import { expect, test } from 'vitest';
import { Turns } from './turns.js';

const isPending = (promise: Promise<unknown>) => Promise.race([promise.then(() => false), setTimeout(20, true)]);

function twoIndexers() {
  const [queue, clock, stopping] = [new InProcessQueue(), new ManualClock(), new AbortController()];
  const [fast, slow] = [0, 1].map(() => new Turns('books', queue, clock, stopping.signal));
  for (const turns of [fast, slow]) queue.subscribe((notice) => turns.hear(notice));
  return { clock, stopping, fast, slow };
}

test('a slow indexer gets its commit past one that never rests, which then goes on', async () => {
  const { fast, slow } = twoIndexers();
  let generation = 0;
  let isOver = false;
  const commitAfter = async (ms: number) => {
    const base = generation;
    await setTimeout(ms);
    return base === generation && ++generation > 0;
  };
  const busy = (async () => {
    while (!isOver) await fast.giveWay().then(() => fast.race(() => commitAfter(1)));
  })();
  let attempts = 0;
  await slow.race(async () => (await commitAfter(20)) || ++attempts > 10);
  expect(attempts).toBeLessThanOrEqual(3);
  isOver = true;
  await busy;
  await fast.giveWay();
});

test('a pause whose asker has died ends with its time, or with a stop', async () => {
  const { clock, stopping, fast } = twoIndexers();
  for (const end of [() => (clock.time += 500), () => stopping.abort()]) {
    fast.hear({ index: 'books', generation: 1, pauseMs: 500 });
    const waiting = fast.giveWay();
    expect(await isPending(waiting)).toBe(true);
    end();
    await waiting;
  }
});
