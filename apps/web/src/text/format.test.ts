import { expect, test } from 'vitest';
import { byteSize, day, fieldLabel, languageName, plainText } from './format.js';

test('sizes are rounded into the unit that suits them', () => {
  expect([0, 1, 999, 1000, 6532, 999_999, 25_400_000].map(byteSize).join('; ')).toBe(
    '0 bytes; 1 byte; 999 bytes; 1 kB; 6.5 kB; 1 MB; 25 MB',
  );
});

test("days are counted by the reader's calendar", () => {
  const now = new Date(2024, 3, 2, 0, 10).getTime();
  const days = [new Date(2024, 3, 2), new Date(2024, 3, 1, 23, 50), new Date(2024, 2, 30), new Date(2024, 3, 5)];
  expect(days.map((date) => day(date.getTime(), now))).toEqual(['Today', 'Yesterday', '3 days ago', '5 Apr 2024']);
});

test('names become labels', () => {
  expect(['unit_price', 'mediaType', 'ISBN', '_'].map(fieldLabel)).toEqual(['Unit price', 'Media type', 'ISBN', '_']);
  expect(['pt', 'not a tag'].map(languageName)).toEqual(['Portuguese', 'not a tag']);
});

test('any value has a text', () => {
  expect(plainText(['a', null, 0, false, 2n ** 63n, { lat: 1 }])).toBe('a, 0, false, 9223372036854775808, {"lat":1}');
});
