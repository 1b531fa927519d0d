import { expect, it } from 'vitest';
import { analyze } from '../analyze.js';

it.each([
  [true, ['Big', 'NY']],
  [false, ['Big', 'New', 'YORK']],
])('matches synonyms in another case if ignoreCase is %s', (ignoreCase, terms) => {
  const filters = [{ type: 'synonyms', ignoreCase, rules: [{ from: ['new York'], to: ['NY'] }] }] as const;
  const tokens = analyze('Big New YORK', { analyzer: { tokenizer: 'whitespace', filters } });
  expect(tokens.map(({ term }) => term)).toEqual(terms);
});
