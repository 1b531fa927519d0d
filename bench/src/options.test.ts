import { expect, test } from 'vitest';
import { wholeNumber } from './options.js';

test('a number may be as large as the default number of rows', () => {
  expect(wholeNumber('1000000')).toBe(1_000_000);
  expect(() => wholeNumber('1e6')).toThrow('whole number');
});
