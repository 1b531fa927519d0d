import type { Token } from '../analysis/analyzer.js';
import { automatonFor } from '../automaton/compile.js';
import { usualEdits } from '../automaton/fuzzy.js';
import { runAutomaton } from '../automaton/run.js';
import { commonestFirst, LiveTerms } from './live-terms.js';
import { marked } from './marks.js';
import { DEFAULT_LIMIT } from './request.js';
import { wordsOf, type SuggestedField } from './suggested-field.js';
import type { SpellingRequest, Suggestion, SuggestResult, TextRange, UnknownWord, SpelledTerm } from './suggestion.js';

const SHORTEST_CHECKED = 3;
const OPERATORS = ['AND', 'NOT'];
/** A range, or a clause on a named field, with the name in group 1. */
const NAMED_CLAUSE = /[[{][^\]}]*[\]}]|([^\s:("+-][^\s:("]*):(?=\S)(?:"[^"]*"|\([^)]*\)|[^\s[{]*)/g;

export function checkSpelling(field: SuggestedField, request: SpellingRequest): SuggestResult {
  const terms = new LiveTerms(field, field.filterWeight(request.filter));
  const words = checkedWords(field, request.text);
  const [present] = terms.count([words.map(({ term }) => term)]);
  const missing = words.filter(({ term }) => !present.has(term));
  const automata = missing.map(({ term, start, end }) =>
    automatonFor({ type: 'fuzzy', field: '', term, maxEdits: usualEdits(end - start) }),
  );

  const unknownWords = terms.count(automata).map((counts, index): UnknownWord => {
    const { start, end } = missing[index];
    const close = Array.from(counts, ([term, count]) => ({
      term,
      count,
      edits: runAutomaton(automata[index], term) - 1,
    }));
    if (close.length === 0) return { start, end, candidates: [] };
    const edits = close.some((word) => word.edits === 1) ? 1 : 2;
    const closest = close.filter((word) => word.edits === edits).map(({ term, count }) => terms.spell({ term, count }));
    return { start, end, edits, candidates: closest.sort(commonestFirst) };
  });
  return corrections(request, unknownWords);
}

/** Leaves alone what is no prose: numbers, patterns, operators, field names, and what is asked of other fields. */
function checkedWords({ name, searchAnalyzer }: SuggestedField, text: string): Token[] {
  if (!searchAnalyzer)
    return text.length < SHORTEST_CHECKED ? [] : [{ term: text, position: 0, start: 0, end: text.length }];
  const prose = text
    .replace(NAMED_CLAUSE, (clause, named?: string) =>
      named === name ? clause.slice(name.length + 1).padStart(clause.length) : ' '.repeat(clause.length),
    )
    .replace(/\S*(?:\*|\?(?=\p{L})|(?<!")~)\S*/gu, (pattern) => ' '.repeat(pattern.length));
  return wordsOf(searchAnalyzer.tokens(prose)).filter(({ start, end }) => {
    const word = text.slice(start, end);
    return word.length >= SHORTEST_CHECKED && /^[\p{L}\p{M}'’]+$/u.test(word) && !OPERATORS.includes(word);
  });
}

/** The first suggestion has each word's best candidate. Each later one differs from it in one word. */
export function corrections(
  { text, limit = DEFAULT_LIMIT }: SpellingRequest,
  unknownWords: UnknownWord[],
): SuggestResult {
  const wrong = unknownWords.filter(({ candidates }) => candidates.length > 0);
  if (wrong.length === 0) return { suggestions: [], unknownWords };
  const best = wrong.map(({ candidates }) => candidates[0]);
  const others = wrong
    .flatMap(({ candidates }, index) => candidates.slice(1).map((word) => ({ word, index })))
    .sort((a, b) => commonestFirst(a.word, b.word))
    .slice(0, limit - 1)
    .map(({ word, index }) => best.with(index, word));
  return { suggestions: [best, ...others].map((words) => replaced(text, wrong, words)), unknownWords };
}

function replaced(text: string, wrong: readonly UnknownWord[], words: readonly SpelledTerm[]): Suggestion {
  const changes: TextRange[] = [];
  let corrected = '';
  let at = 0;
  wrong.forEach(({ start, end }, index) => {
    corrected += text.slice(at, start);
    changes.push([corrected.length, corrected.length + words[index].text.length]);
    corrected += words[index].text;
    at = end;
  });
  return { ...marked(corrected + text.slice(at), changes), weight: Math.min(...words.map(({ count }) => count)) };
}
