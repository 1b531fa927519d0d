/** How many positions apart the values of a multi-valued text field are, so that a phrase does not span two. */
export const POSITION_GAP = 100;

export interface Token {
  term: string;
  /** Counts every word from 0, so a dropped word leaves a gap. */
  position: number;
  /** In UTF-16 units from the start of the text. */
  start: number;
  end: number;
}

/**
 * How the kernels' tokenizer breaks words. `standard` is Lucene's reading of UAX #29. `syllables` also makes each
 * letter of Katakana, Hangul, Thai and their like a word, as each Han character is one already.
 */
export type WordRules = 'standard' | 'syllables';

/** Turns text into index terms: Unicode word breaking and lower-casing, then `mapWord` on each word. */
export interface Analyzer {
  readonly name: string;
  tokens(text: string): Token[];
  /** For the terms of prefix, wildcard, fuzzy and range queries, which are lower-cased but not split or stemmed. */
  normalize(text: string): string;
  readonly wordRules: WordRules;
  /** Gives a word's term, or `undefined` to drop it. It is pure, so callers may remember its answers. */
  readonly mapWord?: (word: string) => string | undefined;
}
