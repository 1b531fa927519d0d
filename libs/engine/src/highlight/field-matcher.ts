import type { Analyzer, Token } from '../analysis/analyzer.js';
import { fieldTokens, type FieldToken } from '../analysis/field-tokens.js';
import type { Stemmer } from '../analysis/languages/snowball.js';
import { runAutomaton } from '../automaton/run.js';
import { termsOf, type TermFilter } from '../automaton/term-filter.js';
import type { MultiTermQuery } from '../query/multi-term-query.js';
import { spanTerms, type Clause } from './clauses.js';
import { PhraseMatcher } from './phrase-matcher.js';
import { matchSpans } from './span-matcher.js';
import { WordFinder } from './word-finder.js';

/** One occurrence of a clause: a word, or the words of a phrase or a span in order. */
export interface Match {
  /** The index of the clause. */
  readonly clause: number;
  readonly words: readonly FieldToken[];
}

export interface FieldAnalysis {
  /** A keyword field has none: each value is one term. */
  readonly analyzer: Analyzer | undefined;
  readonly positionGap: number;
  /** In a field with languages, what both the query's words and the text's go through. Patterns do not use it. */
  readonly stem?: Stemmer;
}

/** One query is matched in each field and language of a page, so its automata are compiled once. */
const filters = new WeakMap<MultiTermQuery, TermFilter>();

function filterOf(query: MultiTermQuery): TermFilter {
  if (!filters.has(query)) filters.set(query, termsOf(query));
  return filters.get(query)!;
}

/** Finds where clauses match the values of a field. One serves any number of documents, one after another. */
export class FieldMatcher {
  /** The clauses that each term is part of. */
  private readonly byTerm = new Map<string, number[]>();
  private readonly patterns: { readonly clause: number; readonly filter: TermFilter }[] = [];
  private readonly phrases: (PhraseMatcher<FieldToken> | undefined)[] = [];
  private readonly hasSpans: boolean;
  private readonly finder: WordFinder<readonly number[]> | undefined;

  constructor(
    private readonly clauses: readonly Clause[],
    private readonly analysis: FieldAnalysis,
  ) {
    clauses.forEach((clause, index) => this.addClause(clause, index));
    this.hasSpans = clauses.some(({ kind }) => kind === 'span');
    const words = analysis.analyzer?.words;
    this.finder = words && new WordFinder(words, analysis.stem, (term, stem) => this.clausesOf(term, stem));
  }

  /** Calls `visit` with each match, in the order of their last words, until it gives false. */
  find(values: readonly string[], visit: (match: Match) => boolean): void {
    if (this.clauses.length === 0) return;
    for (const phrase of this.phrases) phrase?.reset();
    if (this.hasSpans) {
      this.allMatches(values).every(visit);
      return;
    }
    this.eachWord(values, (word, clauses) => this.matchWord(word, clauses, visit));
  }

  private addClause(clause: Clause, index: number): void {
    let terms: readonly string[] = [];
    if (clause.kind === 'pattern') {
      this.patterns.push({ clause: index, filter: filterOf(clause.query) });
    } else if (clause.kind === 'phrase') {
      const words = clause.words.map((choices) => choices.map(this.stemOf));
      this.phrases[index] = new PhraseMatcher({ words, positions: clause.positions, slop: clause.slop });
      terms = words.flat();
    } else {
      terms = (clause.kind === 'terms' ? clause.terms : spanTerms(clause.query, true).map(({ term }) => term)).map(
        this.stemOf,
      );
    }
    for (const term of terms) {
      const clauses = this.byTerm.get(term);
      if (!clauses) this.byTerm.set(term, [index]);
      else if (clauses.at(-1) !== index) clauses.push(index);
    }
  }

  private readonly stemOf = (term: string): string => this.analysis.stem?.(term) ?? term;

  private clausesOf(term: string, stem: string): readonly number[] | undefined {
    let found = this.byTerm.get(stem);
    for (const { clause, filter } of this.patterns) {
      if (runAutomaton(filter.automaton, term) > 0 && (filter.accepts?.(term) ?? true))
        found = [...(found ?? []), clause];
    }
    return found;
  }

  private matchWord(word: FieldToken, clauses: readonly number[], visit: (match: Match) => boolean): boolean {
    for (const clause of clauses) {
      if (this.clauses[clause].kind === 'span') continue;
      const phrase = this.phrases[clause];
      const words = phrase ? phrase.add(word) : [word];
      if (words && !visit({ clause, words })) return false;
    }
    return true;
  }

  /** Whether a span matches can depend on words after it, so this reads the whole field first. */
  private allMatches(values: readonly string[]): Match[] {
    const matches: Match[] = [];
    const wordsByTerm = new Map<string, FieldToken[]>();
    this.eachWord(values, (word, clauses) => {
      const words = wordsByTerm.get(word.term);
      if (!words) wordsByTerm.set(word.term, [word]);
      else if (words[words.length - 1].position < word.position) words.push(word);
      return this.matchWord(word, clauses, (match) => matches.push(match) > 0);
    });
    this.clauses.forEach((span, clause) => {
      if (span.kind !== 'span') return;
      const found = matchSpans(span.query, (term) => wordsByTerm.get(this.stemOf(term)) ?? []);
      for (const words of found) matches.push({ clause, words });
    });
    return matches.sort((a, b) => a.words.at(-1)!.position - b.words.at(-1)!.position);
  }

  /** Visits the words that are part of any clause, until `visit` gives false. */
  private eachWord(values: readonly string[], visit: (word: FieldToken, clauses: readonly number[]) => boolean): void {
    const { analyzer, positionGap } = this.analysis;
    if (!this.finder) {
      const words = analyzer
        ? fieldTokens(analyzer, values, positionGap)
        : values.map((term, value) => ({
            term,
            position: value * (positionGap + 1),
            start: 0,
            end: term.length,
            value,
          }));
      for (const word of words) {
        const clauses = this.clausesOf(word.term, word.term);
        if (clauses && !visit(word, clauses)) return;
      }
      return;
    }
    for (let value = 0, first = 0; value < values.length; value++) {
      const inField = ({ term, position, start, end }: Token): FieldToken => ({
        term,
        position: first + position,
        start,
        end,
        value,
      });
      const count = this.finder.find(values[value], (token, clauses) => visit(inField(token), clauses));
      if (count === undefined) return;
      first += count + positionGap;
    }
  }
}
