import { expect, test } from 'vitest';
import { passageOf, shown } from '../testing/passages.js';
import { runsOf, snippetOf } from './runs.js';

test.each([
  ['[finch] and [wren]', '[finch] and [wren]'],
  ['[finch] [wren]', '[finch] [wren]'],
  ['by [natural:1]\n[selection:1].', 'by [natural\nselection].'],
  ['[finch:1] [finch:1]', '[finch] [finch]'],
  ['[全][文]検索', '[全文]検索'],
])('%j has the matches %j', (marked, matches) => {
  expect(shown(runsOf(passageOf(marked, 70)))).toBe(matches);
});

test('a snippet is one line, and shows where text was left out', () => {
  const snippet = (length, ...passages) => shown(snippetOf(passages, length)).trim();
  expect(snippet(100, passageOf('A\r\n\t[finch]'))).toBe('A [finch]');
  expect(snippet(10, passageOf('a [finch] and', 5), passageOf('the [wren] or', 50))).toBe(
    '… a [finch] and … the [wren] or …',
  );
  expect(snippet(10, passageOf('A [finch] sang.'))).toBe('A [finch] sang.');
});

test('a snippet drops rules and borders, and keeps signs that mean something', () => {
  const snippet = (marked) => shown(snippetOf([passageOf(marked)], 100));
  expect(snippet('[a] |\n| ------ | b ........ 7')).toBe('[a] · b · 7');
  expect(snippet('| --- |\n| a | [b] |')).toBe('a · [b]');
  expect(snippet('[a] == b - c || C++ ... d')).toBe('[a] == b - c || C++ ... d');
});
