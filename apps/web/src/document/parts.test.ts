import fc from 'fast-check';
import { expect, test } from 'vitest';
import { passageOf, shown } from '../testing/passages.js';
import { PART_LENGTH, partsOf, widened } from './parts.js';

test('parts are short, and keep all of the text and every match, whatever its lines are like', () => {
  const stretch = fc
    .tuple(fc.constantFrom('x', 'word ', 'a line\n', '😀', '[hit] ', '[hit]-'), fc.integer({ min: 1, max: 7000 }))
    .map(([piece, times]) => piece.repeat(piece.startsWith('[') ? Math.ceil(times / 2) : times * 2));
  fc.assert(
    fc.property(fc.array(stretch, { minLength: 1, maxLength: 4 }), (stretches) => {
      const marked = stretches.join('');
      const parts = partsOf([{ passages: [passageOf(marked)] }]);
      const runs = parts.flatMap((part) => part.runs);
      expect(shown(runs) === marked).toBe(true);
      expect(runs.filter(({ match }) => match !== undefined).every(({ match }, i) => match === i)).toBe(true);
      expect(parts.at(-1).matchesSoFar).toBe(marked.split('[').length - 1);
      expect(runs.every(({ text }) => text.isWellFormed())).toBe(true);
      expect(Math.max(...parts.map(({ length }) => length))).toBeLessThan(3 * PART_LENGTH + 10);
    }),
    { numRuns: 20 },
  );
});

test('a text with lines is cut only at their ends', () => {
  const parts = partsOf([{ passages: [passageOf('some words, a [hit] and more\n'.repeat(1000))] }]);
  expect(parts.length).toBeGreaterThan(5);
  expect(new Set(parts.map(({ runs }) => runs.at(-1).text.at(-1)))).toEqual(new Set(['\n']));
});

test('fields are labelled once, gaps are shown, and matches are counted throughout', () => {
  const sections = [
    { label: 'A', passages: [passageOf('[x]'), passageOf('[y] [z]', 90)] },
    { label: 'Empty', passages: [passageOf('')] },
    { label: 'B', passages: [passageOf('none')] },
  ];
  expect(partsOf(sections)).toMatchObject([
    { label: 'A', followsGap: false, matchesSoFar: 1 },
    { label: undefined, followsGap: true, matchesSoFar: 3 },
    { label: 'B', followsGap: false, matchesSoFar: 3 },
  ]);
});

test('a window grows by lengths of text, and stays within the parts', () => {
  const parts = Array.from({ length: 10 }, () => ({ length: 100 }));
  expect(widened(parts, { from: 4, to: 5 }, 150, 0)).toEqual({ from: 2, to: 5 });
  expect(widened(parts, { from: 4, to: 5 }, 9000, 9000)).toEqual({ from: 0, to: 10 });
});
