import type { Passage } from './passages.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Control characters count as white space, so that a snippet is safe to print to a terminal too. */
const BLANKS = /[\s\p{Cc}]+/gu;

export const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (character) => ESCAPES[character]);

/** One line of HTML: the passage of `text` with its matches in `<mark>`, and an ellipsis where text was left out. */
export function passageHtml({ start, end, words }: Passage, text: string): string {
  let html = '';
  let at = start;
  for (const word of words) {
    html += `${escapeHtml(text.slice(at, word.start))}<mark>${escapeHtml(text.slice(word.start, word.end))}</mark>`;
    at = word.end;
  }
  html += escapeHtml(text.slice(at, end));

  const opening = /\S/.test(text.slice(0, start)) ? '… ' : '';
  const closing = /\S/.test(text.slice(end)) ? ' …' : '';
  // Words that touch, as in Chinese, share one mark.
  return opening + html.replaceAll('</mark><mark>', '').replace(BLANKS, ' ').trim() + closing;
}
