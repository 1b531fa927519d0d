import { expect, test } from 'vitest';
import { passageOf, shown } from '../testing/passages.js';
import { summarize, titleFields } from './schema-profile.js';

test('a title is taken from the likeliest field that the document has', () => {
  const text = { type: 'text' };
  const titles = titleFields({ fields: { id: { type: 'keyword' }, notes: text, product_name: text, Title: text } });
  const titleOf = (document) => shown(summarize({ id: '7', document }, titles).title);
  expect(titleOf({ notes: 'c', product_name: 'b', Title: 'a' })).toBe('a');
  expect(titleOf({ notes: 'c', product_name: 'b', Title: '' })).toBe('b');
  expect(titleOf({ notes: 'c' })).toBe('c');
  expect(titleOf({ id: '7', price: 1 })).toBe('7');
});

test('short values are facts, with their matches marked, and a long one opens the result', () => {
  const document = { id: '7', tags: ['sea', 'rocky coast'], constructor: 0, about: 'word '.repeat(20) };
  const { facts, opening } = summarize({ id: '7', document, passages: { tags: [passageOf('rocky [coast]')] } }, []);
  expect(facts.map(({ label, runs }) => `${label}: ${shown(runs)}`)).toEqual([
    'Tags: sea, rocky [coast]',
    'Constructor: 0',
  ]);
  expect(opening).toBe(document.about);
});
