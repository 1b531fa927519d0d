import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeGeo } from '../geo/testing/decode-geo.js';
import { columnBounds, decodeDouble, encodeDouble, encodeGeo, MAX_LONG, MIN_LONG } from './column-value.js';

const double = fc.double({ noNaN: true });
const near = fc.oneof(
  fc.integer({ min: -8, max: 8 }).map((n) => n / 2),
  fc.constantFrom(-0, Infinity, -Infinity, 2 ** 63, -(2 ** 63)),
  double,
);
const long = fc.oneof(fc.bigInt(-4n, 4n), fc.constantFrom(MIN_LONG, MAX_LONG), fc.bigInt(MIN_LONG, MAX_LONG));
const boundsOf = (bound) =>
  fc
    .tuple(fc.constantFrom('gt', 'gte', 'open'), bound, fc.constantFrom('lt', 'lte', 'open'), bound)
    .map(([lower, low, upper, high]) => ({ [lower]: low, [upper]: high }));
const within = (value, { gt, gte, lt, lte }) => !(value <= gt || value < gte || value >= lt || value > lte);
const inColumn = (encoded, range) => range !== undefined && encoded >= range[0] && encoded <= range[1];

test('encoded doubles keep their order and their value', () => {
  fc.assert(
    fc.property(near, near, (a, b) => {
      expect(encodeDouble(a) < encodeDouble(b)).toBe(a < b);
      expect(decodeDouble(encodeDouble(a))).toBe(a + 0);
    }),
    { numRuns: 1000 },
  );
});

test('column bounds hold exactly the longs that the bounds hold', () => {
  fc.assert(
    fc.property(long, boundsOf(fc.oneof(near, long)), (value, bounds) => {
      const range = columnBounds('long', bounds);
      expect(inColumn(value, range)).toBe(within(value, bounds));
      if (range) expect(range.map((end) => BigInt.asIntN(64, end))).toEqual(range);
    }),
    { numRuns: 3000 },
  );
});

test('column bounds hold exactly the doubles that the bounds hold', () => {
  fc.assert(
    fc.property(near, boundsOf(near), (value, bounds) => {
      expect(inColumn(encodeDouble(value), columnBounds('double', bounds))).toBe(within(value, bounds));
    }),
    { numRuns: 3000 },
  );
});

test('empty bounds give no range', () => {
  expect(columnBounds('long', { gt: 1, lt: 2 })).toBeUndefined();
  expect(columnBounds('long', { gt: MAX_LONG })).toBeUndefined();
  expect(columnBounds('double', { gte: NaN })).toBeUndefined();
});

test('a point comes back within a ten-millionth of a degree', () => {
  const degrees = (max) => fc.double({ min: -max, max, noNaN: true });
  fc.assert(
    fc.property(degrees(90), degrees(180), (lat, lon) => {
      const encoded = encodeGeo({ lat, lon });
      expect(BigInt.asIntN(64, encoded)).toBe(encoded);
      expect(Math.abs(decodeGeo(encoded).lat - lat)).toBeLessThan(1e-7);
      expect(Math.abs(decodeGeo(encoded).lon - lon)).toBeLessThan(1e-7);
    }),
    { numRuns: 1000 },
  );
});
