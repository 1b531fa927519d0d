import type { Passage } from './passage.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
const SPECIAL = /[&<>"']/g;
const escapeOf = (character: string): string => ESCAPES[character];

/**
 * What one space takes the place of: any white space but a single space. Control characters count too, so that a
 * snippet is safe to print to a terminal.
 */
// eslint-disable-next-line no-control-regex -- a class with \p{Cc} is several times slower
const BLANKS = /[\s\0-\x1f\x7f-\x9f]{2,}|[^\S ]|[\0-\x1f\x7f-\x9f]/g;

export const escapeHtml = (text: string): string => text.replace(SPECIAL, escapeOf);

/** The passage's text, escaped, with its matches in `<mark>`. Words that touch, as in Chinese, share one mark. */
export function markedHtml({ start, text, marks }: Passage): string {
  let html = '';
  let at = 0;
  for (let i = 0; i < marks.length; i++) {
    const from = marks[i].start - start;
    while (i + 1 < marks.length && marks[i + 1].start === marks[i].end) i++;
    const to = marks[i].end - start;
    html += `${escapeHtml(text.slice(at, from))}<mark>${escapeHtml(text.slice(from, to))}</mark>`;
    at = to;
  }
  return html + escapeHtml(text.slice(at));
}

/** One line of HTML, with an ellipsis where text of the value was left out. */
export function snippetHtml(passage: Passage, value: string): string {
  const opening = /\S/.test(value.slice(0, passage.start)) ? '… ' : '';
  const closing = /\S/.test(value.slice(passage.end)) ? ' …' : '';
  return opening + markedHtml(passage).replace(BLANKS, ' ').trim() + closing;
}
