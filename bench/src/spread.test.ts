import { expect, it } from 'vitest';
import { spreadOf } from './spread.js';

it('takes percentiles by nearest rank', () => {
  expect(spreadOf(Array.from({ length: 200 }, (_, i) => 200 - i))).toEqual({ median: 100, p99: 198, max: 200 });
  expect(spreadOf([7])).toEqual({ median: 7, p99: 7, max: 7 });
});
