import fc from 'fast-check';
import { expect, test } from 'vitest';
import { javaFloat } from './java-float.js';

test.each([
  [0, '0.0'],
  [7, '7.0'],
  [0.1, '0.1'],
  [1 / 3, '0.33333334'],
  [0.001, '0.001'],
  [0.00099, '9.9E-4'],
  [9_999_999, '9999999.0'],
  [1e7, '1.0E7'],
  [12_345_678, '1.2345678E7'],
  [3.4028235e38, '3.4028235E38'],
])('%d is %s', (score, text) => expect(javaFloat(score)).toBe(text));

test('every score reads back as itself', () => {
  fc.assert(fc.property(fc.float({ min: 0, noNaN: true }), (score) => Math.fround(Number(javaFloat(score))) === score));
});
