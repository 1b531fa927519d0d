import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DateFormat } from './date-format.js';

it.each([
  ['yyyy-MM-dd', '2016-11-1', '2016-11-01T00:00Z', '2016-11-01'],
  ['yyyyMMddHHmmss', '20240229235959', '2024-02-29T23:59:59Z'],
  [
    "yyyy-MM-dd'T'HH:mm:ss.SSSZ",
    '2024-03-05T14:30:00.250+0130',
    '2024-03-05T13:00:00.250Z',
    '2024-03-05T13:00:00.250+0000',
  ],
  ["yyyy-MM-dd'T'HH:mmXXX", '2024-03-05T14:30Z', '2024-03-05T14:30Z'],
  ['EEE, d MMM yy h:mm a z', 'tuesday, 5 MARCH 24 12:05 AM PST', '2024-03-05T08:05Z', 'Tue, 5 Mar 24 8:05 AM UTC'],
  ["MMMM d, yyyy 'o''clock' K a", "May 9, 1999 o'clock 0 PM", '1999-05-09T12:00Z'],
  ['yyyy.DDD k', '2024.366 24', '2024-12-31T00:00Z'],
  ['yyyy', '0042', '0042-01-01T00:00Z'],
])('%s reads %s', (pattern, text, iso, written = text) => {
  const format = new DateFormat(pattern);
  expect([format.parse(text), format.format(Date.parse(iso))]).toEqual([Date.parse(iso), written]);
});

it.each(['2023-02-29 00', '2024-13-01 00', '2024-01-01 24', '2024-01-01 00 ', '2024x01x01 00', ''])(
  'refuses %j',
  (text) => {
    expect(new DateFormat('yyyy-MM-dd HH').parse(text)).toBeUndefined();
  },
);

it.each([
  ['yyyy-ww', '"w" is not supported'],
  ["yyyy 'at", 'never closed'],
  ['--', 'no part of a date'],
])('refuses the pattern %s', (pattern, message) => {
  expect(() => new DateFormat(pattern)).toThrow(message);
});

it('reads whatever it writes', () => {
  const format = new DateFormat('G yyyy/DDD (u) hh.mm.ss.S a');
  const times = fc.integer({ min: Date.UTC(1000, 0), max: Date.UTC(9999, 0) });
  fc.assert(fc.property(times, (time) => format.parse(format.format(time)) === time));
});
