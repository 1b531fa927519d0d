import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dateSpans, numberSpans, roundSteps } from './spans.js';

const labels = (facet) => facet.request([], 0).ranges.map(({ label }) => facet.label(label));

test('a few round steps cover every value', () => {
  const amounts = fc.integer().map((cents) => cents / 100);
  fc.assert(
    fc.property(amounts, amounts, (a, b) => {
      fc.pre(a !== b);
      const steps = roundSteps(Math.min(a, b), Math.max(a, b));
      expect(steps[0]).toBeLessThanOrEqual(Math.min(a, b));
      expect(steps.at(-1)).toBeGreaterThan(Math.max(a, b));
      expect(steps.length).toBeLessThanOrEqual(7);
    }),
  );
  expect(roundSteps(0.05, 0.4)).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5]);
  expect([roundSteps(1, 1), roundSteps(0, NaN), roundSteps(-1e308, 1e308)]).toEqual([[], [], []]);
});

test('a span of numbers is read back from its key alone', () => {
  const facet = numberSpans('year', 'Year', 1839, 1869);
  expect(labels(facet)).toEqual(['1830 to 1840', '1840 to 1850', '1850 to 1860', '1860 to 1870']);
  expect(facet.drillDown('-1.5..2', 0)).toEqual({ field: 'year', range: { gte: -1.5, lt: 2 } });
  expect(['x', '2..1', '1..y'].map((key) => facet.drillDown(key, 0))).toEqual([undefined, undefined, undefined]);
});

test('dates go by month within a year, and otherwise by years', () => {
  const over = (from, to) => labels(dateSpans('at', 'At', Date.parse(from), Date.parse(to)));
  expect(over('2023-12-31', '2024-02-01')).toEqual(['December 2023', 'January 2024', 'February 2024']);
  expect(over('2022-06-01', '2024-01-01')).toEqual(['2022', '2023', '2024']);
  expect(over('1995-06-01', '2024-01-01')).toEqual(['1990 to 1999', '2000 to 2009', '2010 to 2019', '2020 to 2029']);
});
