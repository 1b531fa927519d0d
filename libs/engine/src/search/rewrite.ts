import { termsOf } from '../automaton/term-filter.js';
import type { FuzzyQuery, Query, TermQuery } from '../query/query.js';
import type { SearchContext } from './search-context.js';

/** As in Lucene, every close term scores as if it were the commonest, so that a rare misspelling does not win. */
export function expandFuzzy(query: FuzzyQuery, context: SearchContext): TermQuery[] {
  const terms = context.expand(query);
  const docFreq = terms.reduce((most, term) => Math.max(most, term.docFreq), 0);
  return terms.map(({ term, similarity }) => ({
    type: 'term',
    field: query.field,
    term,
    docFreq,
    boost: Math.max(0, similarity),
  }));
}

/** Replaces each clause that stands for a set of terms with the terms that the leaves hold. */
export function rewrite(query: Query, context: SearchContext): Query {
  const all = (queries: readonly Query[]): Query[] => queries.map((clause) => rewrite(clause, context));
  const boosted = query.boost === undefined ? {} : { boost: query.boost };
  switch (query.type) {
    case 'boolean': {
      const occurs = (['must', 'should', 'filter', 'mustNot'] as const).filter((occur) => query[occur]);
      return { ...query, ...Object.fromEntries(occurs.map((occur) => [occur, all(query[occur]!)])) };
    }
    case 'disjunctionMax':
      return { ...query, queries: all(query.queries) };
    case 'constantScore':
    case 'toParent':
    case 'toChild':
    case 'join':
    case 'functionScore':
      return { ...query, query: rewrite(query.query, context) };
    case 'fuzzy':
      return { type: 'boolean', should: expandFuzzy(query, context), ...boosted };
    case 'prefix':
    case 'wildcard':
    case 'regexp':
    case 'termRange': {
      const { automaton, accepts } = termsOf(query);
      const terms = new Set<string>();
      for (const { segment } of context.leaves) {
        segment
          .field(query.field)
          ?.dictionary?.walk(automaton, (block, record) => terms.add(block.text(record)), context.checkDeadline);
      }
      return {
        type: 'termSet',
        field: query.field,
        terms: [...terms].filter((term) => accepts?.(term) ?? true).sort(),
        ...boosted,
      };
    }
    default:
      return query;
  }
}
