import { expect, it } from 'vitest';
import { createAnalyzer } from '../analysis/analyzers.js';
import { highlight } from './highlight.js';

const sentences = (values, maxSnippets, options = {}) =>
  highlight({ type: 'term', field: 'f', term: 'wren' }, 'f', createAnalyzer('standard'), values, {
    maxSnippets,
    sentences: options,
  });

it('gives the best sentences in the order of the text', () => {
  const text = 'Only much later did anyone see a wren.  nothing here. A wren! The end.';
  expect(sentences([text], 2)).toEqual([
    'Only much later did anyone see a <mark>wren</mark>.  ',
    'A <mark>wren</mark>! ',
  ]);
  expect(sentences([text], 1)).toEqual(['A <mark>wren</mark>! ']);
  expect(sentences([text], 1, { b: 0 })[0]).toMatch(/^Only/);
});

it('goes on past a full stop before a small letter, and across values', () => {
  expect(sentences(['One. See e.g. the', 'wren. Two.'], 1)).toEqual(['See e.g. the <mark>wren</mark>. ']);
});

it('gives the first sentences when nothing matches within the length', () => {
  expect(sentences(['One. Two. Three wren.'], 2, { maxLength: 14 })).toEqual(['One. ', 'Two. ']);
  expect(sentences([], 2)).toEqual([]);
  expect(() => sentences([], 2, { b: 2 })).toThrow('b must be from 0 to 1');
});
