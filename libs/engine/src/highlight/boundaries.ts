// Where to cut a text. White space is best; text with none nearby is cut where the tokenizer starts or ends a word.
import { splitWords } from '../analysis/words.js';

/** How far to look for white space. */
const NEARBY = 24;
/** The tokenizer needs this much context to see where a word really starts or ends. */
const CONTEXT = 256;

/** The narrow and the zero-width no-break space can stand inside a word. */
const SPACE = /[^\S\u202f\ufeff]/;

/** The first good place to start from `wanted` on. `limit` is the start of a word, and the last resort. */
export function cutBefore(text: string, wanted: number, limit: number): number {
  if (wanted <= 0) return 0;
  for (let at = wanted; at <= Math.min(limit, wanted + NEARBY); at++) if (SPACE.test(text[at - 1])) return at;
  const from = Math.max(0, wanted - CONTEXT);
  const word = splitWords(text.slice(from, limit), 'syllables').find(({ start }) => from + start >= wanted);
  return word ? from + word.start : limit;
}

/** The last good place to end up to `wanted`. `limit` is the end of a word, and the last resort. */
export function cutAfter(text: string, wanted: number, limit: number): number {
  if (wanted >= text.length) return text.length;
  for (let at = wanted; at >= Math.max(limit, wanted - NEARBY); at--) if (SPACE.test(text[at])) return at;
  const word = splitWords(text.slice(limit, wanted + CONTEXT), 'syllables').findLast(
    ({ end }) => limit + end <= wanted,
  );
  return limit + (word?.end ?? 0);
}
