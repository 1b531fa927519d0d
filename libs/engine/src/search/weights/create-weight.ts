import { termsOf } from '../../automaton/term-filter.js';
import { USUAL_BM25 } from '../../codec/length-norms.js';
import { EngineError } from '../../errors.js';
import { ExpressionRangeWeight, FunctionScoreWeight } from '../../expression/expression-weights.js';
import { Expressions } from '../../expression/expression.js';
import { GeoWeight } from '../../geo/geo-weight.js';
import { checkField, JOINED_TYPES } from '../../query/check-field.js';
import type {
  BooleanQuery,
  ExpressionRangeQuery,
  FunctionScoreQuery,
  JoinQuery,
  MultiPhraseQuery,
  PayloadTermQuery,
  PhraseQuery,
  Query,
  TermQuery,
} from '../../query/query.js';
import { CHILD_FIELD } from '../../schema/field.js';
import { inEachLanguage } from '../languages/language-context.js';
import { excuseStopWords, stemmedLanguages } from '../languages/stemmed-queries.js';
import { expandFuzzy } from '../rewrite.js';
import type { LocatedTerm, SearchContext } from '../search-context.js';
import { ToChildWeight, ToParentWeight } from './block-join-weights.js';
import { Bm25 } from './bm25.js';
import { withCache } from './cached-filter-weight.js';
import { BooleanWeight, ConstantScoreWeight, DisjunctionMaxWeight } from './compound-weights.js';
import { findJoinValues, JoinWeight } from './join-weight.js';
import { locateWithPositions } from './open-term.js';
import { PayloadWeight } from './payload-weight.js';
import { PhraseWeight } from './phrase-weight.js';
import { SimilarityScoring, type Scoring } from './scoring.js';
import { ExistsWeight, MatchAllWeight, MatchNoneWeight, RangeWeight, TermSetWeight } from './set-weights.js';
import { SpanWeight } from './span-weight.js';
import { SynonymWeight, TermWeight } from './term-weight.js';
import type { Weight } from './weight.js';

/** The boost for a clause whose score does not matter. It reads no statistics, frequencies or norms. */
export const UNSCORED = 0;

/** Leaves room in a 32-bit float for an idf, and for the sum of many clauses. */
const MOST_BOOST = 1e30;

const NO_CLAUSES: readonly Weight[] = [];
export const NOT_A_CHILD: Query = {
  type: 'boolean',
  filter: [{ type: 'all' }],
  mustNot: [{ type: 'exists', field: CHILD_FIELD }],
};

/** Boosts are multiplied down to the leaves of the query, so compound weights only add. */
export function createWeight(query: Query, context: SearchContext, outerBoost: number): Weight {
  // Each clause may have an automaton to build.
  context.checkDeadline();
  const languages = stemmedLanguages(query, context);
  if (languages.length > 0) {
    return anyOf(inEachLanguage(languages, context, (inner) => createWeight(query, inner, outerBoost)));
  }
  const boost = Math.fround(outerBoost * Math.fround(query.boost ?? 1)) + 0;
  if (boost > MOST_BOOST) throw new EngineError('invalid-query', `The boosts multiply to more than ${MOST_BOOST}.`);
  switch (query.type) {
    case 'term':
      return termWeight(query, context, boost);
    case 'synonym':
      return synonymWeight(query.field, query.terms, context, boost);
    case 'payloadTerm':
      return payloadWeight(query, context, boost);
    case 'phrase':
    case 'multiPhrase':
      return phraseWeight(query, context, boost);
    case 'spanNear':
    case 'spanOr':
    case 'spanNot':
    case 'spanFirst':
    case 'spanFieldMask':
      return new SpanWeight(query, context, (field, terms) => summedScoring(field, terms, context, boost));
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
    case 'toParent': {
      const { scoreMode = 'max' } = query;
      const children = createWeight(query.query, context, scoreMode === 'none' ? UNSCORED : boost);
      return new ToParentWeight(children, filterWeight(query.parents ?? NOT_A_CHILD, context), context, scoreMode);
    }
    case 'toChild':
      return new ToChildWeight(
        createWeight(query.query, context, boost),
        filterWeight(query.parents ?? NOT_A_CHILD, context),
        context,
      );
    case 'join':
      return joinWeight(query, context, boost);
    case 'functionScore':
      return functionScoreWeight(query, context, boost);
    case 'expressionRange':
      return expressionRangeWeight(query, context, boost);
    case 'geoBox':
    case 'geoDistance':
    case 'geoPolygon':
      return new GeoWeight(boost, query, context);
    case 'fuzzy':
      return anyOf(createWeights(expandFuzzy(query, context), context, boost));
    case 'prefix':
    case 'wildcard':
    case 'regexp':
    case 'termRange':
      return new TermSetWeight(boost, query.field, termsOf(query), context);
    case 'termSet':
      return new TermSetWeight(boost, query.field, query.terms, context);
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

export function filterWeight(query: Query, context: SearchContext): Weight {
  return withCache(query, createWeight(query, context, UNSCORED), context);
}

function scoringOf(field: string, docFreqs: readonly number[], context: SearchContext, boost: number): Scoring {
  const statistics = context.fieldStatistics(field);
  const similarity = context.similarityOf(field) ?? USUAL_BM25;
  if (typeof similarity !== 'function') return new Bm25(similarity, boost, statistics, docFreqs);
  context.canPrune = false;
  return new SimilarityScoring(similarity, boost, statistics, docFreqs);
}

/** For several terms that score together. One that is in no document adds nothing. */
function summedScoring(
  field: string,
  terms: readonly LocatedTerm[],
  context: SearchContext,
  boost: number,
): Scoring | undefined {
  if (boost === UNSCORED) return undefined;
  const docFreqs = terms.map((term) => context.docFreq(term)).filter((docFreq) => docFreq > 0);
  return scoringOf(field, docFreqs, context, boost);
}

function termWeight({ field, term: text, docFreq }: TermQuery, context: SearchContext, boost: number): Weight {
  const term = context.locate(field, text);
  return new TermWeight(
    [term],
    boost === UNSCORED ? undefined : scoringOf(field, [docFreq ?? context.docFreq(term)], context, boost),
  );
}

function synonymWeight(field: string, texts: readonly string[], context: SearchContext, boost: number): Weight {
  const terms = [...new Set(texts)].map((text) => context.locate(field, text));
  if (boost === UNSCORED) return anyOf(terms.map((term) => new TermWeight([term], undefined)));
  const docFreq = terms.reduce((most, term) => Math.max(most, context.docFreq(term)), 0);
  return new SynonymWeight(terms, scoringOf(field, [docFreq], context, boost));
}

function payloadWeight(query: PayloadTermQuery, context: SearchContext, boost: number): Weight {
  const term = locateWithPositions(context, query.field, query.term);
  if (boost === UNSCORED) return new TermWeight([term], undefined);
  context.canPrune = false;
  const scoring =
    query.withTermScore === false ? undefined : scoringOf(query.field, [context.docFreq(term)], context, boost);
  return new PayloadWeight(term, query, scoring, boost);
}

function phraseWeight(query: PhraseQuery | MultiPhraseQuery, context: SearchContext, boost: number): Weight {
  const { field, positions = [...query.terms.keys()], slop = 0 } = query;
  const texts = query.type === 'phrase' ? query.terms.map((term) => [term]) : query.terms;
  if (texts.length === 1)
    return anyOf(texts[0].map((term) => termWeight({ type: 'term', field, term }, context, boost)));
  const words = texts.map((terms) => terms.map((term) => locateWithPositions(context, field, term)));
  return new PhraseWeight(
    words,
    positions,
    slop,
    boost === UNSCORED ? undefined : summedScoring(field, words.flat(), context, boost),
  );
}

function booleanWeight(query: BooleanQuery, context: SearchContext, boost: number): Weight {
  const must = createWeights(query.must && excuseStopWords(query.must, context), context, boost);
  const filter = query.filter?.map((clause) => filterWeight(clause, context)) ?? NO_CLAUSES;
  const mustNot = createWeights(query.mustNot, context, UNSCORED);
  const minimumShouldMatch = Math.max(query.minimumShouldMatch ?? 0, must.length + filter.length === 0 ? 1 : 0);
  const shouldMatters = boost !== UNSCORED || minimumShouldMatch > 0;
  const should = shouldMatters ? createWeights(query.should, context, boost) : NO_CLAUSES;
  if (must.length === 1 && filter.length + mustNot.length + should.length + minimumShouldMatch === 0) return must[0];
  return new BooleanWeight({ must, filter, should, mustNot, minimumShouldMatch });
}

function joinWeight(query: JoinQuery, context: SearchContext, boost: number): Weight {
  const { schema } = context;
  if (schema) for (const field of [query.from, query.to]) checkField(schema, field, JOINED_TYPES, 'A join');
  const isScored = boost !== UNSCORED && query.scoreMode !== 'none';
  const values = context.joinValues({
    query,
    isScored,
    prepare: () => {
      const matches = createWeight(query.query, context, isScored ? 1 : UNSCORED);
      return () => findJoinValues(matches, query.from, context);
    },
  });
  return new JoinWeight(query, values, isScored ? boost : UNSCORED, context);
}

function functionScoreWeight(query: FunctionScoreQuery, context: SearchContext, boost: number): Weight {
  const source = new Expressions(context.schema, query.virtualFields).compile(query.expression);
  if (boost === UNSCORED && !query.minScore) return createWeight(query.query, context, UNSCORED);
  if (boost !== UNSCORED) context.canPrune = false;
  const inner = createWeight(query.query, context, source.needsScores ? 1 : UNSCORED);
  return new FunctionScoreWeight(query, inner, source, boost);
}

function expressionRangeWeight(query: ExpressionRangeQuery, context: SearchContext, boost: number): Weight {
  const source = new Expressions(context.schema, query.virtualFields).compileUnscored(query.expression);
  return new ExpressionRangeWeight(boost, query, source);
}

function anyOf(should: readonly Weight[]): Weight {
  if (should.length === 1) return should[0];
  return new BooleanWeight({
    must: NO_CLAUSES,
    filter: NO_CLAUSES,
    should,
    mustNot: NO_CLAUSES,
    minimumShouldMatch: 1,
  });
}
