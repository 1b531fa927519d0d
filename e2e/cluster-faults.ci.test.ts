import { expect, it } from 'vitest';
import { Random, testSeed } from '../libs/engine/src/testing/random.js';
import { testServer } from '../tools/test-servers/index.js';
import { runFaults } from './faults/run-faults.js';

const SEED = testSeed(1);

it(`loses, doubles and brings back nothing under each fault: seed ${SEED}`, { timeout: 900_000 }, async () => {
  const { sent, acknowledged } = await runFaults((await testServer('s3'))!, new Random(SEED), (all) => all);
  // Otherwise the faults met no write, and the run proved little.
  expect(acknowledged).toBeLessThan(sent);
});
