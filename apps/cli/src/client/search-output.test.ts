import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { colorsFor } from '../terminal/colors.js';
import { withCaret } from './caret.js';
import { renderResults } from './search-output.js';

const response = (hit: object) => ({
  generation: 1,
  total: 1234,
  totalExact: true,
  tookMs: 0.42,
  hits: [{ id: 'a.txt', score: 4.011, document: {}, ...hit }],
});

const finches = response({
  document: { title: 'Birds' },
  highlights: { contents: ['&lt;mark&gt; &amp;amp; <mark>ground</mark> <mark>finch</mark>&#39;s\nbeak'] },
});

test('a hit shows its id, title, score and snippet as plain text', () => {
  expect(renderResults(finches, colorsFor({}, {}))).toBe(
    "1. a.txt  Birds  (4.01)\n   <mark> &amp; **ground finch**'s beak\n\n1 of 1,234 results in 0.4 ms",
  );
});

test('a hit with no snippet shows its fields, and a name stands in for a title', () => {
  const document = { id: 'a.txt', name: 'Kettle', price: 2n ** 63n, tags: ['blue'], about: 'word '.repeat(20) };
  expect(renderResults(response({ document }), colorsFor({}, {})).split('\n').slice(0, -2)).toEqual([
    '1. a.txt  Kettle  (4.01)',
    '   price: 9223372036854775808',
    '   tags: ["blue"]',
    `   about: ${'word '.repeat(12)}…`,
  ]);
});

test('on a narrow terminal a snippet breaks between words, below its heading', () => {
  const lines = stripVTControlCharacters(renderResults(finches, colorsFor({ isTTY: true }, {}), 22)).split('\n');
  expect(lines.slice(1, 3)).toEqual(['   <mark> &amp; ground', "   finch's beak"]);
});

test('colour needs a terminal, and no NO_COLOR', () => {
  const plain = renderResults(finches, colorsFor({}, {}));
  const coloured = renderResults(finches, colorsFor({ isTTY: true }, {}));
  expect(coloured).toContain('\x1b[33mground finch');
  expect(stripVTControlCharacters(coloured)).toBe(plain.replaceAll('**', ''));
  expect(renderResults(finches, colorsFor({ isTTY: true }, { NO_COLOR: '1' }))).toBe(plain);
});

test("a document's control characters do not reach the terminal", () => {
  const text = 'a\x1b[2J\x07\x9b\u202e\rb';
  const hits = [
    { id: text, document: { title: text }, highlights: { contents: [`<mark>${text}</mark>${text}`] } },
    { document: { [text]: text, list: [text] } },
  ];
  for (const hit of hits) {
    expect(renderResults(response(hit), colorsFor({}, {})).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test('the caret allows for wide characters and long queries', () => {
  expect(withCaret('鳥 (a', 2)).toBe('  鳥 (a\n     ^');
  const [query, caret] = withCaret(`${'a '.repeat(100)})${' b'.repeat(100)}`, 200).split('\n');
  expect(query[caret.indexOf('^')]).toBe(')');
  expect(query.length).toBeLessThan(80);
});
