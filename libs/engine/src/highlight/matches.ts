import { POSITION_GAP, type Analyzer, type Token } from '../analysis/analyzer.js';
import type { Stemmer } from '../analysis/languages/snowball.js';
import { findWords } from '../analysis/words.js';
import { clauseFinder, type Clause } from './clauses.js';
import { PhraseMatcher } from './phrase-matcher.js';

/** A stretch of one of a field's values, in UTF-16 units. */
export interface Span {
  readonly value: number;
  readonly start: number;
  readonly end: number;
}

export type MatchedWord = Token & Span;

/** One occurrence of a clause: a word, or the words of a phrase in text order. */
export interface Match {
  /** The index of the clause. */
  readonly clause: number;
  readonly words: readonly MatchedWord[];
}

/** A pattern such as `*` matches any number of distinct words. */
const MAX_REMEMBERED_WORDS = 50_000;

interface Meaning {
  readonly term: string;
  readonly clauses: readonly number[];
}

/** Makes a function that says which term a word is and which clauses need it, or `undefined` if none does. */
function interpreter(
  clauses: readonly Clause[],
  mapWord: Analyzer['mapWord'],
  stem?: Stemmer,
): (word: string) => Meaning | undefined {
  const clausesOf = clauseFinder(clauses);
  const remembered = new Map<string, Meaning>();
  return (word) => {
    const known = remembered.get(word);
    if (known) return known;
    const term = mapWord ? mapWord(word) : word;
    if (term === undefined) return undefined;
    const meaning = { term: stem?.(term) ?? term, clauses: clausesOf(stem?.(term) ?? term, term) };
    if (meaning.clauses.length === 0) return undefined;
    if (remembered.size === MAX_REMEMBERED_WORDS) remembered.clear();
    remembered.set(word, meaning);
    return meaning;
  };
}

/** A keyword field's value is its one term. */
function* wholeValue(text: string): Generator<Token, number> {
  yield { term: text, position: 0, start: 0, end: text.length };
  return 1;
}

/**
 * Yields the clauses' matches in a field's values, in the order of their last words. It reads no further than it
 * is asked to. A keyword field has no analyzer.
 */
export function* findMatches(
  clauses: readonly Clause[],
  analyzer: Analyzer | undefined,
  values: readonly string[],
  stem?: Stemmer,
): Generator<Match, void> {
  if (clauses.length === 0) return;
  const meaningOf = interpreter(clauses, analyzer?.mapWord, stem);
  const phrases = clauses.map((clause) =>
    clause.type === 'phrase' ? new PhraseMatcher<MatchedWord>(clause) : undefined,
  );

  let firstPosition = 0;
  function* tokensOf(text: string): Generator<Token, void> {
    const count = yield* analyzer
      ? findWords(text, analyzer.wordRules, (word) => meaningOf(word) !== undefined)
      : wholeValue(text);
    firstPosition += count + POSITION_GAP;
  }

  for (const [value, text] of values.entries()) {
    for (const { term, position, start, end } of tokensOf(text)) {
      const meaning = meaningOf(term);
      if (!meaning) continue;
      const word = { term: meaning.term, position: firstPosition + position, value, start, end };
      for (const clause of meaning.clauses) {
        const phrase = phrases[clause];
        const words = phrase ? phrase.add(word) : [word];
        if (words) yield { clause, words };
      }
    }
  }
}
