import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileFilter } from './file-filter.js';

const text = (maxLength: number) => fc.string({ unit: fc.constantFrom(...'a./*\\['), maxLength });

test("a pattern is a part of the file's name, or with a slash of its whole path", () => {
  fc.assert(
    fc.property(fc.array(text(3), { maxLength: 2 }), text(3), text(6), (patterns, start, path) => {
      const name = path.slice(path.lastIndexOf('/') + 1);
      const expected = patterns.some((part) => (part.includes('/') ? start + path : name).includes(part));
      expect(new RegExp(fileFilter(patterns, start), 's').test(path)).toBe(expected);
    }),
    { numRuns: 2000 },
  );
});
