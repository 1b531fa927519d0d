import { expect, test } from 'vitest';
import { exactJson, parseJson } from './exact-json.js';

test('a 64-bit integer goes in and out whole, and nothing else changes', () => {
  const text =
    '{"a":[9007199254740993,-9223372036854775808,1234567890123456,0.12345678901234568],"__proto__":"\\"9007199254740993"}';
  const value = parseJson(text, 'It');
  expect(Object.entries(value)).toEqual([
    ['a', [9007199254740993n, -(2n ** 63n), 1234567890123456, 0.12345678901234568]],
    ['__proto__', '"9007199254740993'],
  ]);
  expect(exactJson(value)).toBe(text);
});
