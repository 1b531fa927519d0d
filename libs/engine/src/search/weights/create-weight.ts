import { automatonFor } from '../../automaton/compile.js';
import type { BooleanQuery, FuzzyQuery, PhraseQuery, Query } from '../../query/query.js';
import type { LocatedTerm, SearchContext } from '../search-context.js';
import { Bm25 } from './bm25.js';
import { BooleanWeight, ConstantScoreWeight, DisjunctionMaxWeight } from './compound-weights.js';
import { PhraseWeight } from './phrase-weight.js';
import { ExistsWeight, MatchAllWeight, MatchNoneWeight, RangeWeight, TermSetWeight } from './set-weights.js';
import { TermWeight } from './term-weight.js';
import type { Weight } from './weight.js';

/** The boost for a clause whose score does not matter. It reads no statistics, frequencies or norms. */
export const UNSCORED = 0;

const NO_CLAUSES: readonly Weight[] = [];

/** Boosts are multiplied down to the leaves of the query, so compound weights only add. */
export function createWeight(query: Query, context: SearchContext, outerBoost: number): Weight {
  const boost = Math.fround(outerBoost * Math.fround(query.boost ?? 1));
  switch (query.type) {
    case 'term':
      return termWeight(context.locate(query.field, query.term), context, boost);
    case 'phrase':
      return phraseWeight(query, context, boost);
    case 'boolean':
      return booleanWeight(query, context, boost);
    case 'disjunctionMax': {
      const clauses = createWeights(query.queries, context, boost);
      return boost === UNSCORED
        ? anyOf(clauses)
        : new DisjunctionMaxWeight(clauses, Math.fround(query.tieBreaker ?? 0));
    }
    case 'constantScore': {
      const inner = createWeight(query.query, context, UNSCORED);
      return boost === UNSCORED ? inner : new ConstantScoreWeight(inner, boost);
    }
    case 'fuzzy':
      return fuzzyWeight(query, context, boost);
    case 'prefix':
    case 'wildcard':
    case 'regexp':
    case 'termRange':
      return new TermSetWeight(boost, query.field, automatonFor(query), context);
    case 'range':
      return new RangeWeight(boost, query);
    case 'exists':
      return new ExistsWeight(boost, query.field);
    case 'all':
      return new MatchAllWeight(boost);
    case 'none':
      return new MatchNoneWeight();
  }
}

function createWeights(
  queries: readonly Query[] | undefined,
  context: SearchContext,
  boost: number,
): readonly Weight[] {
  return queries?.map((query) => createWeight(query, context, boost)) ?? NO_CLAUSES;
}

function bm25For(terms: readonly LocatedTerm[], context: SearchContext, boost: number): Bm25 | undefined {
  if (boost === UNSCORED) return undefined;
  const docFreqs = terms.map((term) => context.docFreq(term));
  return new Bm25(boost, context.fieldStatistics(terms[0].field), docFreqs);
}

function termWeight(term: LocatedTerm, context: SearchContext, boost: number): Weight {
  return new TermWeight(term, bm25For([term], context, boost));
}

function phraseWeight(query: PhraseQuery, context: SearchContext, boost: number): Weight {
  const terms = query.terms.map((term) => context.locate(query.field, term));
  if (terms.length === 0) return new MatchNoneWeight();
  if (terms.length === 1) return termWeight(terms[0], context, boost);
  return new PhraseWeight(terms, query.positions ?? [...terms.keys()], query.slop ?? 0, bm25For(terms, context, boost));
}

function booleanWeight(query: BooleanQuery, context: SearchContext, boost: number): Weight {
  const must = createWeights(query.must, context, boost);
  const filter = createWeights(query.filter, context, UNSCORED);
  const mustNot = createWeights(query.mustNot, context, UNSCORED);
  const minimumShouldMatch = Math.max(query.minimumShouldMatch ?? 0, must.length + filter.length === 0 ? 1 : 0);
  const shouldMatters = boost !== UNSCORED || minimumShouldMatch > 0;
  const should = shouldMatters ? createWeights(query.should, context, boost) : NO_CLAUSES;
  if (must.length === 1 && filter.length + mustNot.length + should.length + minimumShouldMatch === 0) return must[0];
  return new BooleanWeight({ must, filter, should, mustNot, minimumShouldMatch });
}

/** As in Lucene, every close term scores as if it were the commonest, so that a rare misspelling does not win. */
function fuzzyWeight(query: FuzzyQuery, context: SearchContext, boost: number): Weight {
  const terms = context.expand(query);
  const field = context.fieldStatistics(query.field);
  const docFreqs = [terms.reduce((most, { docFreq }) => Math.max(most, docFreq), 0)];
  return anyOf(
    terms.map(({ term, similarity }) => {
      const termBoost = Math.fround(boost * Math.max(0, similarity));
      const bm25 = termBoost === UNSCORED ? undefined : new Bm25(termBoost, field, docFreqs);
      return new TermWeight(context.locate(query.field, term), bm25);
    }),
  );
}

function anyOf(should: readonly Weight[]): Weight {
  return new BooleanWeight({
    must: NO_CLAUSES,
    filter: NO_CLAUSES,
    should,
    mustNot: NO_CLAUSES,
    minimumShouldMatch: 1,
  });
}
