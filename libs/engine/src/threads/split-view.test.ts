import { expect, test } from 'vitest';
import { splitView } from './split-view.js';

const sized = (...sizes) => sizes.map((maxDoc, place) => ({ place, maxDoc }));

test('splits evenly, into as many parts as are worth their messages', () => {
  expect(splitView(sized(30, 100, 40, 30), 2, 50)).toEqual([[1], [2, 0, 3]]);
  expect(splitView(sized(30, 100, 40, 30), 4, 50)).toHaveLength(2);
  expect(splitView(sized(1000, 10, 10), 4, 50)).toEqual([[0, 1, 2]]);
  expect(splitView(sized(100, 100), 0, 50)).toEqual([[0, 1]]);
  expect(splitView([], 4, 50)).toEqual([[]]);
});
