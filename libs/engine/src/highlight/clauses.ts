import { runAutomaton } from '../automaton/run.js';
import { termsOf, type TermFilter } from '../automaton/term-filter.js';
import type { MultiTermQuery, PhraseQuery, Query, TermQuery } from '../query/query.js';

/** A part of a query that matches words of a text. */
export type Clause = TermQuery | PhraseQuery | MultiTermQuery;

function* leaves(query: Query): Generator<Clause, void> {
  switch (query.type) {
    case 'boolean':
      for (const clauses of [query.must, query.should, query.filter]) {
        for (const clause of clauses ?? []) yield* leaves(clause);
      }
      return;
    case 'disjunctionMax':
      for (const clause of query.queries) yield* leaves(clause);
      return;
    case 'constantScore':
    case 'functionScore':
    case 'toParent':
    case 'toChild':
    case 'spanFirst':
    case 'spanFieldMask':
      return yield* leaves(query.query);
    case 'spanNear':
    case 'spanOr':
      for (const clause of query.clauses) yield* leaves(clause);
      return;
    case 'spanNot':
      return yield* leaves(query.include);
    case 'termSet':
    case 'synonym':
    case 'multiPhrase':
      for (const term of query.terms.flat()) yield { type: 'term', field: query.field, term };
      return;
    case 'all':
    case 'none':
    case 'range':
    case 'exists':
    case 'expressionRange':
    case 'geoBox':
    case 'geoDistance':
    case 'geoPolygon':
    case 'join':
      return;
    default:
      yield query;
  }
}

/** The distinct clauses on a field, without the negated ones. */
export function clausesOn(query: Query, field: string): Clause[] {
  const distinct = new Map<string, Clause>();
  for (const clause of leaves(query)) {
    if (clause.field === field) distinct.set(JSON.stringify({ ...clause, boost: undefined }), clause);
  }
  return [...distinct.values()];
}

export function withStems(clause: Clause, stem: (word: string) => string): Clause {
  if (clause.type === 'term') return { ...clause, term: stem(clause.term) };
  return clause.type === 'phrase' ? { ...clause, terms: clause.terms.map(stem) } : clause;
}

/** One query highlights every hit of a page, so its automata are compiled once. */
const filters = new WeakMap<MultiTermQuery, TermFilter>();

function acceptorOf(query: MultiTermQuery): (term: string) => boolean {
  const filter = filters.get(query) ?? termsOf(query);
  filters.set(query, filter);
  return (term) => runAutomaton(filter.automaton, term) > 0 && (filter.accepts?.(term) ?? true);
}

/** Makes a function that gives the indexes of the clauses that a term matches, or is a word of. */
export function clauseFinder(clauses: readonly Clause[]): (term: string, word: string) => readonly number[] {
  const byTerm = new Map<string, number[]>();
  const patterns: { index: number; accepts: (term: string) => boolean }[] = [];
  for (const [index, clause] of clauses.entries()) {
    if (clause.type === 'term' || clause.type === 'phrase') {
      const terms = clause.type === 'term' ? [clause.term] : new Set(clause.terms);
      for (const term of terms) byTerm.set(term, [...(byTerm.get(term) ?? []), index]);
    } else {
      patterns.push({ index, accepts: acceptorOf(clause) });
    }
  }
  return (term, word) => {
    let found = byTerm.get(term) ?? [];
    for (const { index, accepts } of patterns) if (accepts(word)) found = [...found, index];
    return found;
  };
}
