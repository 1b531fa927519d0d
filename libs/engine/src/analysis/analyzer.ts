/** How many positions apart the values of a multi-valued text field are, unless the field says otherwise. */
export const POSITION_GAP = 100;

export interface Token {
  term: string;
  /** Counts every word from 0, so a dropped word leaves a gap. Tokens with one position are alternatives. */
  position: number;
  /** In UTF-16 units from the start of the text, as it was before any char filter. */
  start: number;
  end: number;
  /** How many positions it covers, if not 1: `ny` covers two where it is an alternative to `new york`. */
  positionLength?: number;
  /** Kept as a 32-bit float, for the `payloadTerm` query. */
  payload?: number;
  /** Stemmers and the word delimiter leave it alone. */
  keyword?: boolean;
  /** @internal A filter has taken it out. It stays in the chain to hold its position. */
  dropped?: boolean;
}

/**
 * How the kernels' tokenizer breaks words. `standard` is Lucene's reading of UAX #29. `syllables` also makes each
 * letter of Katakana, Hangul, Thai and their like a word, as each Han character is one already.
 */
export type WordRules = 'standard' | 'syllables';

/** An analysis that is only the kernels' tokenizer, which also lower-cases, and then a function of each word. */
export interface WordAnalysis {
  readonly rules: WordRules;
  /** Gives a word's term, or `undefined` to drop it. It is pure, so callers may remember its answers. */
  readonly map?: (word: string) => string | undefined;
}

/** How many of the first words make up a synonym together, or else 1. */
export type WordJoiner = (words: readonly string[]) => number;

/** Turns text into index terms. Only `createAnalyzer` makes one: for parts of your own, see `registerAnalysis`. */
export interface Analyzer {
  /** In order of position. */
  tokens(text: string): Token[];
  /** @internal The dropped ones too. */
  allTokens(text: string): Token[];
  /** For the terms of prefix, wildcard, fuzzy and range queries, which are lower-cased but not split or stemmed. */
  normalize(text: string): string;
  /** @internal Where there is one, indexing and highlighting make no tokens and analyse each distinct word once. */
  readonly words?: WordAnalysis;
  /** @internal Only where there are synonyms of several words. */
  readonly joinedWords?: WordJoiner;
}

/** The position after the token. */
export const positionAfter = ({ position, positionLength = 1 }: Token): number => position + positionLength;

export const liveTokens = (tokens: readonly Token[]): Token[] => tokens.filter((token) => !token.dropped);
