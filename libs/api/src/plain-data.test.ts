import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePlainData, encodePlainData } from './plain-data.js';

test('plain data comes back as it was', () => {
  const extras = [
    fc.bigInt(),
    fc.double(),
    fc.uint8Array(),
    fc.constantFrom(undefined, null, -0, '\ud800', ['bigint', '1']),
  ];
  const key = fc.oneof(fc.string(), fc.constant('__proto__'));
  fc.assert(
    fc.property(fc.anything({ key, values: [fc.string(), fc.boolean(), ...extras] }), (value) => {
      expect(decodePlainData(encodePlainData(value))).toEqual(value);
    }),
  );
});

test.each([new Map(), new Date(), () => 1])('%s is refused, and not sent as something else', (value) => {
  expect(() => encodePlainData({ value })).toThrow('not plain data');
});

test.each([
  ['', 'invalid-request'],
  ['{}', 'invalid-request'],
  ['[1, [1]]', 'invalid-request'],
  ['[1, ["bigint", "1.5"]]', 'invalid-request'],
  [`[1, ${'{"a":'.repeat(2000)}1${'}'.repeat(2000)}]`, 'invalid-request'],
  ['[2, null]', 'unsupported-format'],
])('bad data %# is refused', (text, code) => {
  expect(() => decodePlainData(Buffer.from(text))).toThrow(expect.objectContaining({ code }));
});
