import type { MultiTermQuery } from '../query/multi-term-query.js';
import type { Automaton } from './automaton.js';
import { automatonFor } from './compile.js';

/** A query's terms are those that `automaton` accepts and, if there is one, `accepts` does too. */
export interface TermFilter {
  readonly automaton: Automaton;
  readonly accepts?: (term: string) => boolean;
}

/** A locale's order is no automaton, so a collated range has to look at every term. */
export function termsOf(query: MultiTermQuery): TermFilter {
  if (query.type !== 'termRange' || query.locale === undefined) return { automaton: automatonFor(query) };
  const { field, gt, gte, lt, lte } = query;
  const collator = new Intl.Collator(query.locale);
  const accepts = (term: string): boolean =>
    (gt === undefined || collator.compare(term, gt) > 0) &&
    (gte === undefined || collator.compare(term, gte) >= 0) &&
    (lt === undefined || collator.compare(term, lt) < 0) &&
    (lte === undefined || collator.compare(term, lte) <= 0);
  return { automaton: automatonFor({ type: 'prefix', field, prefix: '' }), accepts };
}
