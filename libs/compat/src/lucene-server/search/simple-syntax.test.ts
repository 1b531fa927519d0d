import { resolveQuery, Schema } from '@skerry/engine';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { queryString } from './query-string.js';
import { SIMPLE_OPERATORS, simpleQuery } from './simple-syntax.js';

const schema = new Schema({ fields: { f: { type: 'text' } } });
const parse = (text, operators = SIMPLE_OPERATORS) =>
  resolveQuery(simpleQuery(text, { fields: [{ key: 'f', boost: 1 }], operators, operator: 'or', maxDepth: 2 }), {
    schema,
  });

it.each([
  ['a | b + c', '+(f:a f:b) +f:c'],
  ['a + (b | c)', '+f:a +(f:b f:c)'],
  ['+ a --b', 'f:a f:b'],
  ['a +-B*', '+f:a +(-f:b* *:*)'],
  ['"a b" "c', 'f:"a b" f:c'],
  ['((((a) b)', 'f:a f:b'],
])('reads %s from left to right', (text, printed) => {
  expect(queryString(parse(text))).toBe(printed);
});

it('takes any text under any operators', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab +|-*"()\\:~é\t'), maxLength: 24, size: 'max' });
  fc.assert(
    fc.property(text, fc.subarray([...SIMPLE_OPERATORS]), (given, operators) => {
      expect(parse(given, operators)).toHaveProperty('type');
    }),
    { numRuns: 500 },
  );
});
