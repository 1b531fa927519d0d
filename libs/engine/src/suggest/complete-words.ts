import type { Automaton } from '../automaton/automaton.js';
import { automatonFor } from '../automaton/compile.js';
import { fieldQuery } from '../query/field-query.js';
import type { Query } from '../query/query.js';
import { commonestFirst, LiveTerms, type CountedTerm } from './live-terms.js';
import { acceptLoosely, loosen } from './loose-letters.js';
import { marked } from './marks.js';
import { DEFAULT_LIMIT } from './request.js';
import { splitTyped, type SuggestedField } from './suggested-field.js';
import type { Suggestion, WordsRequest } from './suggestion.js';

/** What the last word may become, and where. */
interface Completion {
  /** The text before the last word. */
  readonly head: string;
  readonly earlierWords?: Query;
  /** They may have terms in common. */
  readonly sets: readonly (Automaton | readonly string[])[];
}

export function completeWords(field: SuggestedField, request: WordsRequest): Suggestion[] {
  const { text, limit = DEFAULT_LIMIT, filter, terms: only } = request;
  const completion = completionOf(field, text);
  if (!completion) return [];
  const { head, earlierWords, sets } = completion;
  const terms = new LiveTerms(field, field.filterWeight(filter, earlierWords));
  const [counts, ...others] = terms.count(only ? [only] : sets);
  for (const other of others) for (const [term, count] of other) counts.set(term, count);

  return commonest(counts, limit).map((counted) => {
    const { term, count, text: word, source } = terms.spell(counted);
    const whole = head + word;
    return {
      ...marked(whole, [[0, Math.min(text.length, whole.length)]]),
      weight: count,
      term,
      ...(source && { source }),
    };
  });
}

/** Numbers sort much faster than terms, so they choose the few terms that have to be compared. */
function commonest(counts: ReadonlyMap<string, number>, limit: number): CountedTerm[] {
  const least = Int32Array.from(counts.values()).sort().at(-limit) ?? 0;
  const chosen: CountedTerm[] = [];
  counts.forEach((count, term) => count >= least && chosen.push({ term, count }));
  return chosen.sort(commonestFirst).slice(0, limit);
}

const startingWith = (prefix: string): Automaton => automatonFor({ type: 'prefix', field: '', prefix });

function completionOf({ name, definition, searchAnalyzer }: SuggestedField, text: string): Completion | undefined {
  if (!searchAnalyzer) {
    const loose = loosen(text.trimStart().normalize());
    return { head: '', sets: [acceptLoosely(startingWith(loose), loose)] };
  }
  const { last } = splitTyped(searchAnalyzer, text);
  if (!last) return undefined;
  const head = text.slice(0, last.start);
  const earlier = fieldQuery({ name, definition, boost: 1 }, { kind: 'word', text: head }, 'and');
  return {
    head,
    earlierWords: earlier?.type === 'mismatch' ? undefined : earlier,
    sets: [startingWith(last.prefix), last.term === undefined ? [] : [last.term]],
  };
}
