import { expect, test } from 'vitest';
import { html, prose } from './html.js';

test('text stays text, in a list and in code too', () => {
  expect(html`${['"<a>', false, undefined, prose("`<mark>` & '")]}`.markup).toBe(
    '&#34;&#60;a&#62;<code>&#60;mark&#62;</code> &#38; &#39;',
  );
});
