import { expect, test } from 'vitest';
import { ManualClock } from '../testing/manual-clock.js';
import { Pacer } from './pacer.js';

function setUp() {
  const clock = new ManualClock();
  clock.after = (ms, callback) => ((clock.time += ms), queueMicrotask(callback), () => {});
  const pacer = new Pacer(clock, 100);
  /** The pause of a batch whose first entry comes after a gap, and which ends up with so many. */
  const pause = async (gapMs: number, entries: number) => {
    const began = (clock.time += gapMs);
    await pacer.turn(() => (clock.time > began ? entries : 1));
    return clock.time - began;
  };
  return { pause };
}

test('a steady flow gets one batch an interval, and a write after a quiet time does not wait', async () => {
  const { pause } = setUp();
  expect([await pause(0, 1), await pause(10, 9), await pause(30, 7), await pause(100, 1)]).toEqual([0, 90, 70, 0]);
});

test('a lone client that waits for each answer is seldom paused', async () => {
  const { pause } = setUp();
  const pauses = [];
  for (let n = 0; n < 19; n++) pauses.push(await pause(5, 1));
  expect(pauses.filter((ms) => ms > 0)).toEqual([95, 95]);
});

test('a clock that is set back costs one interval at most', async () => {
  const { pause } = setUp();
  await pause(0, 1);
  expect(await pause(-3_600_000, 2)).toBe(100);
});
