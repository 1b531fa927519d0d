import fc from 'fast-check';
import { expect, it } from 'vitest';
import { splitWords } from './words.js';

const piece = fc.constantFrom(
  ..."aB1_.' #É漢😀\u0301\u20e3\u200d\u{10400}",
  'sixteen_letters_',
  'x'.repeat(250),
  '_'.repeat(250),
);
const line = fc.string({ unit: piece, maxLength: 20, size: 'max' });
const lines = fc.array(line, { minLength: 100, maxLength: 200 });

it('splits a text of many windows as it splits each of its lines', () => {
  fc.assert(
    fc.property(lines, (parts) => {
      const expected = [];
      let offset = 0;
      for (const part of parts) {
        for (const { term, start, end } of splitWords(part, 'standard')) {
          expected.push({ term, position: expected.length, start: offset + start, end: offset + end });
        }
        offset += part.length + 1;
      }
      expect(splitWords(parts.join('\n'), 'standard')).toEqual(expected);
    }),
    { numRuns: 40 },
  );
});
