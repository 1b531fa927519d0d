import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DateFormat } from './date-format.js';
import { fixedDateReader } from './fixed-date.js';

it.each(['yyyy-MM-dd HH:mm:ss', "yyyyMMdd'T'HHmmss.SSS", 'dd/MM/yyyy'])(
  'reads %s as DateFormat does, or leaves it',
  (pattern) => {
    const [format, read] = [new DateFormat(pattern), fixedDateReader(pattern)];
    const edit = fc.option(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('012369-x'))));
    fc.assert(
      fc.property(fc.integer({ min: 0, max: Date.UTC(2100, 0) }), edit, (time, damage) => {
        const bytes = Buffer.from(format.format(time));
        if (damage) bytes[damage[0] % bytes.length] = damage[1];
        const quick = read(bytes, 0, bytes.length);
        if (quick >= 0 || !damage) expect(quick).toBe(format.parse(bytes.toString()));
      }),
      { numRuns: 1000 },
    );
    const thirtieth = Buffer.from(format.format(Date.UTC(2024, 0, 30)).replace('01', '02'));
    expect(read(thirtieth, 0, thirtieth.length)).toBe(-1);
  },
);

it.each(['yy-MM-dd', 'd MMM yyyy', 'yyyy-MM-ddZ', "yyyy 'at' HH", 'yyyy yyyy'])('has no reader for %s', (pattern) => {
  expect(fixedDateReader(pattern)).toBeUndefined();
});
