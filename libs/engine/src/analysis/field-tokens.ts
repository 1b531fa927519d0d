import { positionAfter, type Analyzer, type Token } from './analyzer.js';

export interface FieldToken extends Token {
  /** The index of the value that `start` and `end` are in. */
  value: number;
}

/** The live tokens of all a field's values, with the positions that they have in the index. */
export function* fieldTokens(analyzer: Analyzer, values: readonly string[], gap: number): Generator<FieldToken, void> {
  let first = 0;
  for (const [value, text] of values.entries()) {
    let count = 0;
    for (const token of analyzer.allTokens(text)) {
      count = Math.max(count, positionAfter(token));
      if (token.dropped) continue;
      token.position += first;
      (token as FieldToken).value = value;
      yield token as FieldToken;
    }
    first += count + gap;
  }
}
