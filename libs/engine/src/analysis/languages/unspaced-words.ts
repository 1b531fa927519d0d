import type { Token } from '../analyzer.js';

const KATAKANA_PAIR = /^[\p{sc=Katakana}\u30fc\uff70\uff9e\uff9f]{2}$/u;

let segmenter: Intl.Segmenter | undefined;

/** Where ICU's dictionaries start a word. They cut foreign names at random, so Katakana is left whole. */
function wordStarts(text: string): Set<number> {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  const starts = Array.from(segmenter.segment(text), ({ index }) => index);
  return new Set(starts.filter((start) => !KATAKANA_PAIR.test(text.slice(start - 1, start + 1))));
}

/** Parts tokens that touch into words of two tokens or more: one character alone says too little. */
function wordsOf(run: readonly Token[], text: string): Token[][] {
  if (run.length < 4) return [[...run]];
  const from = run[0].start;
  const starts = wordStarts(text.slice(from, run[run.length - 1].end));
  const words: Token[][] = [[]];
  run.forEach((token, i) => {
    const word = words[words.length - 1];
    const startsLongWord = i + 1 < run.length && starts.has(token.start - from) && !starts.has(run[i + 1].start - from);
    if (startsLongWord && word.length > 1) words.push([token]);
    else word.push(token);
  });
  return words;
}

/**
 * Groups a query's tokens into words. Scripts without spaces are indexed a character at a time, so one of their words
 * is several tokens, to be searched as a phrase. However a text is grouped, its own characters still match it.
 */
export function groupIntoWords(tokens: readonly Token[], text: string): Token[][] {
  const runs: Token[][] = [];
  tokens.forEach((token, i) => {
    if (i > 0 && tokens[i - 1].end === token.start) runs[runs.length - 1].push(token);
    else runs.push([token]);
  });
  return runs.flatMap((run) => wordsOf(run, text));
}
