import type { Token, WordJoiner } from '../analyzer.js';

/** An index keeps only positions, so there alternatives of several words share them. A query can keep them apart. */
export type Purpose = 'index' | 'search';

export interface Filter {
  /** Tokens are in order of position, before and after. It may change those that it is given. */
  readonly apply: (tokens: Token[]) => Token[];
  /** Present if all that it does is this, to each live token, and it sets no payload. */
  readonly each?: (token: Token) => void;
  /** What it does to the terms of prefix, wildcard, fuzzy and range queries. */
  readonly normalize?: (text: string) => string;
  readonly joinedWords?: WordJoiner;
}

export interface FilterContext {
  readonly purpose: Purpose;
  /** The chain up to this filter, with dropped tokens. */
  readonly analyzeBefore: (text: string) => Token[];
}

export function eachToken(change: (token: Token) => void): Required<Pick<Filter, 'apply' | 'each'>> {
  return {
    each: change,
    apply(tokens) {
      for (const token of tokens) if (!token.dropped) change(token);
      return tokens;
    },
  };
}
