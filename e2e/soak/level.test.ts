import { expect, test } from 'vitest';
import { judge } from './level.js';

const outcomeOf = (valueAt: (time: number) => number, settlesAtMs?: number) => {
  const samples = Array.from({ length: 120 }, (_, atMs) => ({ atMs, value: valueAt(atMs) }));
  return judge({ name: 'heap', slack: 2, settlesAtMs, samples }).outcome;
};

test('warming up and a saw are level, and a leak under them is not', () => {
  const saw = (time: number) => Math.min(time * 4, 100) + (time % 7) * 20;
  expect(outcomeOf(saw)).toBe('level');
  expect(outcomeOf((time) => saw(time) + time / 2)).toBe('RISING');
  expect(outcomeOf(() => NaN)).toBe('RISING');
});

test('what settles late is judged from then on, or not at all', () => {
  expect(outcomeOf((time) => Math.min(time, 70), 72)).toBe('level');
  expect(outcomeOf((time) => time, 72)).toBe('RISING');
  expect(outcomeOf((time) => time, 115)).toBe('too short to tell');
});
