import type { Analyzer, Token } from '../analysis/analyzer.js';
import { analyzerNamed } from '../analysis/analyzers.js';
import type { Automaton } from '../automaton/automaton.js';
import { automatonFor } from '../automaton/compile.js';
import { acceptLoosely, loosen } from './loose-letters.js';
import { splitTyped, wordsOf, type SuggestedField } from './suggested-field.js';
import type { TextRange, ValuesRequest } from './suggestion.js';
import { EXACTLY, TypedWord, type Fuzziness } from './typed-word.js';

/** The index narrows the documents down, and then each of their values is judged by itself. */
export interface ValueMatcher {
  /** A document with a matching value has a term that one automaton of each group accepts. */
  readonly groups: readonly (readonly Automaton[])[];
  /** Undefined if the value does not match. */
  marksIn(value: string): TextRange[] | undefined;
}

/** Undefined if nothing can match. */
export function valueMatcher(
  { analyzer, searchAnalyzer }: SuggestedField,
  request: ValuesRequest,
): ValueMatcher | undefined {
  const { text, match, maxEdits = 1, prefixLength = 1, transpositions } = request;
  const fuzziness = match === 'fuzzy' ? { maxEdits, prefixLength, transpositions } : EXACTLY;
  if (text.trim() === '') return { groups: [], marksIn: () => [] };
  if (analyzer && searchAnalyzer) return wordsMatcher(analyzer, typedWords(searchAnalyzer, text, fuzziness), request);
  const loose = loosen(text.trimStart().normalize());
  return match === 'infix' ? keywordInfixMatcher(loose, request) : keywordPrefixMatcher(loose, fuzziness);
}

function keywordPrefixMatcher(text: string, fuzziness: Fuzziness): ValueMatcher {
  const word = new TypedWord(text, false, fuzziness);
  return {
    groups: [[acceptLoosely(word.automaton(), text)]],
    marksIn(value) {
      const length = word.lengthIn(loosen(value));
      return length === undefined ? undefined : [[0, length]];
    },
  };
}

/** A keyword's words are not in the index, so this reads the field's whole dictionary. */
function keywordInfixMatcher(text: string, request: ValuesRequest): ValueMatcher | undefined {
  const standard = analyzerNamed('standard');
  const matcher = wordsMatcher(standard, typedWords(standard, text, EXACTLY), request);
  if (!matcher) return undefined;
  const parts = standard.tokens(text).map(({ start, end }) => text.slice(start, end));
  const needed = request.operator === 'or' ? parts : parts.sort((a, b) => b.length - a.length).slice(0, 1);
  const holding = needed.map((part) => {
    const pattern = `*${part.replace(/[*?\\]/g, '\\$&')}*`;
    return acceptLoosely(automatonFor({ type: 'wildcard', field: '', pattern }), part);
  });
  return { groups: [holding], marksIn: (value) => matcher.marksIn(loosen(value)) };
}

interface TypedWords {
  /** The readings of each word. */
  readonly words: readonly (readonly TypedWord[])[];
  /** A stop word after them. It may be whole, and then is not in the index, or the start of another word. */
  readonly stopWord?: string;
}

/** The last word is a prefix as it was typed, but may also be whole and have a stem. */
function typedWords(analyzer: Analyzer, text: string, fuzziness: Fuzziness): TypedWords {
  const { finished, last } = splitTyped(analyzer, text);
  const words = finished.map(({ term }) => [new TypedWord(term, true, fuzziness)]);
  if (!last) return { words };
  if (last.term === undefined && words.length > 0) return { words, stopWord: last.prefix };
  const stems = last.term === undefined || last.term === last.prefix ? [] : [new TypedWord(last.term, true, fuzziness)];
  return { words: [...words, [new TypedWord(last.prefix, false, fuzziness), ...stems]] };
}

function wordsMatcher(
  analyzer: Analyzer,
  { words, stopWord }: TypedWords,
  { match, operator }: ValuesRequest,
): ValueMatcher | undefined {
  if (words.length === 0) return undefined;
  const needsAll = match !== 'infix' || operator !== 'or';
  const groups = words.map((readings) => readings.map((word) => word.automaton()));
  return {
    groups: needsAll ? groups : [groups.flat()],
    marksIn(value) {
      const tokens = analyzer.tokens(value);
      const leading = match === 'infix' ? undefined : wordsOf(tokens);
      const marks = words.map((readings, index) =>
        marksOf(readings, leading ? tokens.filter(({ start }) => start === leading[index]?.start) : tokens),
      );
      if (marks.every((found) => found.length === 0)) return undefined;
      if (stopWord !== undefined) {
        const from = leading?.[words.length - 1]?.end ?? 0;
        const to = leading?.[words.length]?.start ?? Infinity;
        const written = analyzerNamed('standard')
          .tokens(value)
          .filter(({ start }) => start >= from && start <= to);
        const fitting = written.filter(({ term }) => analyzer.normalize(term).startsWith(stopWord));
        marks.push(fitting.map(({ start, end }) => [start, Math.min(end, start + stopWord.length)]));
      }
      if (needsAll && marks.some((found) => found.length === 0)) return undefined;
      return marks.flat().sort((a, b) => a[0] - b[0]);
    },
  };
}

function marksOf(readings: readonly TypedWord[], tokens: readonly Token[]): TextRange[] {
  return tokens.flatMap(({ term, start, end }): TextRange[] => {
    const lengths = readings.flatMap((word) => word.lengthIn(term) ?? []);
    return lengths.length > 0 ? [[start, Math.min(end, start + Math.max(...lengths))]] : [];
  });
}
