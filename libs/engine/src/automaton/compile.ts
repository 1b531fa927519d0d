import type { MultiTermQuery } from '../query/multi-term-query.js';
import type { Automaton } from './automaton.js';
import { fuzzyAutomaton } from './fuzzy.js';
import { prefixAutomaton } from './prefix.js';
import { regexpAutomaton } from './regexp.js';
import { termRangeAutomaton } from './term-range.js';
import { wildcardAutomaton } from './wildcard.js';

/**
 * The automaton that accepts the query's terms, or `too-complex`. If there are no such terms, it is a start that
 * rejects and leads nowhere.
 */
export function automatonFor(query: MultiTermQuery): Automaton {
  switch (query.type) {
    case 'prefix':
      return prefixAutomaton(query.prefix);
    case 'wildcard':
      return wildcardAutomaton(query.pattern);
    case 'regexp':
      return regexpAutomaton(query.pattern);
    case 'fuzzy':
      return fuzzyAutomaton(query);
    case 'termRange':
      return termRangeAutomaton(query);
  }
}
