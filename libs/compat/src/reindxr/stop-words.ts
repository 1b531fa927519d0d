import type { PhraseQuery, Query } from '@skerry/engine';

type IsStopWord = (field: string, term: string) => boolean;

/** A stop word leaves a gap that any word fills. */
function phraseWithout(isStopWord: IsStopWord, phrase: PhraseQuery): Query | undefined {
  const { field, terms, positions, boost } = phrase;
  const kept = terms
    .map((term, at) => ({ term, position: positions?.[at] ?? at }))
    .filter(({ term }) => !isStopWord(field, term));
  const [first, second] = kept;
  if (kept.length === terms.length) return phrase;
  if (!first || !second) return first && { type: 'term', field, term: first.term, boost };
  return {
    ...phrase,
    terms: kept.map(({ term }) => term),
    positions: kept.map(({ position }) => position - first.position),
  };
}

/** What Lucene's parser makes of one clause when the analyzer drops stop words. Undefined if nothing is left. */
export function withoutStopWords(isStopWord: IsStopWord, clause: Query): Query | undefined {
  if (clause.type === 'phrase') return phraseWithout(isStopWord, clause);
  return clause.type === 'term' && isStopWord(clause.field, clause.term) ? undefined : clause;
}
