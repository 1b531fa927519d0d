import { expect, test } from 'vitest';
import { Network } from './network.js';
import { SimulatedQueue } from './simulated-queue.js';
import { Actor, MINUTE, World } from './world.js';

const JOB = { type: 'build-small', index: 'books', sequence: 1 };

// Nothing queues a deleted index's job again, so no later job can be relied on to set a waiting one going.
test.each([
  ['Redis is back', ({ queue }) => queue.goDown(MINUTE)],
  ['its only worker goes on', ({ world, indexer }) => (indexer.frozenUntil = world.time + MINUTE)],
])('a waiting job runs when %s', async (_, holdUp) => {
  const world = new World(1, new Map());
  const network = new Network(world, () => {});
  const queue = new SimulatedQueue(world, network);
  const indexer = new Actor('indexer');
  const ran = [];
  network.mend();
  queue.isFaulty = false;

  await world.run(async () => {
    await queue.clientFor(world.outside).add(JOB);
    holdUp({ world, queue, indexer });
    queue.clientFor(indexer).work(JOB.type, 1, async (job) => void ran.push(job));
    await world.wait(MINUTE / 2);
    expect(ran).toEqual([]);
    await world.wait(MINUTE);
  });
  expect(ran).toEqual([JOB]);
  expect(queue.size).toBe(0);
});
