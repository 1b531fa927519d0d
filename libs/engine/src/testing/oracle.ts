import type { BooleanQuery, DisjunctionMaxQuery, FuzzyQuery, PhraseQuery, Query, RangeQuery } from '../query/query.js';
import { decodeDouble } from '../schema/column-value.js';
import { ID_FIELD } from '../schema/field.js';
import type { PreparedDocument } from '../schema/prepared-document.js';
import { OracleField } from './oracle-field.js';
import { phraseFrequency } from './phrase-frequency.js';
import { compareTerms, fuzzyEdits, isWithin, termMatcher } from './term-matchers.js';

export interface OracleHit {
  /** The document's index in the oracle's array. */
  readonly doc: number;
  readonly score: number;
}

/** A document's score, or `undefined` if it does not match. */
type Scorer = (doc: number) => number | undefined;

const { fround } = Math;
const NO_MATCH: Scorer = () => undefined;
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const scoresOf = (scorers: Scorer[], doc: number): number[] =>
  scorers.map((scorer) => scorer(doc)).filter((score) => score !== undefined);

/**
 * What a search must answer, found by scoring every document as Lucene 8.8 does. Leaves score in 32-bit floats, their
 * sums are doubles, and the total is rounded once.
 */
export class Oracle {
  readonly #fields = new Map<string, OracleField>();
  readonly #docs: number[];

  /** Deleted documents belong here too: they count in the statistics until a merge drops them. */
  constructor(documents: readonly PreparedDocument[]) {
    this.#docs = [...documents.keys()];
    documents.forEach(({ id, fields }, doc) => {
      for (const field of [{ name: ID_FIELD, type: 'keyword', values: [id] } as const, ...fields]) {
        if (!this.#fields.has(field.name)) this.#fields.set(field.name, new OracleField(field.type));
        this.#fields.get(field.name)!.add(doc, field);
      }
    });
  }

  /** Every match, by falling score and then by document. */
  search(query: Query, { filter, deleted }: { filter?: Query; deleted?: ReadonlySet<number> } = {}): OracleHit[] {
    const scorer = this.#scorer(query, 1);
    const allowed = this.#scorer(filter ?? { type: 'all' }, 1);
    const hits: OracleHit[] = [];
    for (const doc of this.#docs) {
      const score = deleted?.has(doc) || allowed(doc) === undefined ? undefined : scorer(doc);
      if (score !== undefined) hits.push({ doc, score: fround(score) });
    }
    return hits.sort((a, b) => b.score - a.score || a.doc - b.doc);
  }

  #scorer(query: Query, outerBoost: number): Scorer {
    const boost = fround(outerBoost * fround(query.boost ?? 1));
    const constant =
      (matches: (doc: number) => unknown): Scorer =>
      (doc) =>
        matches(doc) ? boost : undefined;

    switch (query.type) {
      case 'all':
        return () => boost;
      case 'none':
        return NO_MATCH;
      case 'boolean':
        return this.#booleanScorer(query, boost);
      case 'disjunctionMax':
        return this.#disjunctionMaxScorer(query, boost);
      case 'constantScore': {
        const inner = this.#scorer(query.query, 1);
        return constant((doc) => inner(doc) !== undefined);
      }
    }

    const field = this.#fields.get(query.field);
    if (!field) return NO_MATCH;
    switch (query.type) {
      case 'term':
        return termScorer(field, query.term, boost);
      case 'phrase':
        return phraseScorer(field, query, boost);
      case 'fuzzy':
        return fuzzyScorer(field, query, boost);
      case 'exists':
        return constant((doc) => field.terms[doc] ?? field.values[doc]);
      case 'range':
        return constant((doc) => field.values[doc]?.some((value) => isInRange(field, value, query)));
      default: {
        const terms = new Set([...field.docFreqs.keys()].filter(termMatcher(query)));
        return constant((doc) => [...(field.terms[doc]?.positions.keys() ?? [])].some((term) => terms.has(term)));
      }
    }
  }

  #booleanScorer(query: BooleanQuery, boost: number): Scorer {
    const [must, should, filter, mustNot] = [query.must, query.should, query.filter, query.mustNot].map(
      (clauses = []) => clauses.map((clause) => this.#scorer(clause, boost)),
    );
    const neededShould = Math.max(query.minimumShouldMatch ?? 0, must.length + filter.length === 0 ? 1 : 0);
    return (doc) => {
      const required = scoresOf(must, doc);
      if (required.length < must.length || scoresOf(filter, doc).length < filter.length) return undefined;
      const optional = scoresOf(should, doc);
      if (optional.length < neededShould || scoresOf(mustNot, doc).length > 0) return undefined;
      return sum(required) + sum(optional);
    };
  }

  #disjunctionMaxScorer({ queries, tieBreaker = 0 }: DisjunctionMaxQuery, boost: number): Scorer {
    const scorers = queries.map((clause) => this.#scorer(clause, boost));
    return (doc) => {
      const scores = scoresOf(scorers, doc).sort((a, b) => b - a);
      return scores.length === 0 ? undefined : scores[0] + fround(tieBreaker) * sum(scores.slice(1));
    };
  }
}

function termScorer(field: OracleField, term: string, boost: number, docFreq = field.docFreqs.get(term) ?? 0): Scorer {
  const weight = fround(boost * field.idf(docFreq));
  return (doc) => {
    const positions = field.terms[doc]?.positions.get(term);
    return positions && field.bm25(doc, weight, positions.length);
  };
}

function phraseScorer(field: OracleField, { terms, positions, slop = 0 }: PhraseQuery, boost: number): Scorer {
  if (terms.length === 1) return termScorer(field, terms[0], boost);
  if (terms.length === 0 || field.type !== 'text') return NO_MATCH;
  const weight = fround(boost * fround(sum(terms.map((term) => field.idf(field.docFreqs.get(term) ?? 0)))));
  return (doc) => {
    const found = field.terms[doc]?.positions;
    if (!found || !terms.every((term) => found.has(term))) return undefined;
    const words = terms.map((term, i) => ({ term, offset: positions?.[i] ?? i, positions: found.get(term)! }));
    const frequency = phraseFrequency(words, slop);
    return frequency > 0 ? field.bm25(doc, weight, frequency) : undefined;
  };
}

/** The closest terms all score as if they were as common as the commonest, so that a rare misspelling does not win. */
function fuzzyScorer(field: OracleField, query: FuzzyQuery, boost: number): Scorer {
  const closest = [...field.docFreqs]
    .flatMap(([term, docFreq]) => {
      const edits = fuzzyEdits(query, term);
      if (edits === undefined) return [];
      const shorter = Math.min([...term].length, [...query.term].length);
      return { term, docFreq, similarity: edits === 0 ? 1 : fround(1 - fround(edits / shorter)) };
    })
    .sort((a, b) => b.similarity - a.similarity || compareTerms(a.term, b.term))
    .slice(0, query.maxExpansions ?? 50);
  const highestDocFreq = Math.max(...closest.map(({ docFreq }) => docFreq));
  // A negative similarity still ranks the terms above. Only the boost stops at zero.
  const scorers = closest.map(({ term, similarity }) =>
    termScorer(field, term, fround(boost * Math.max(similarity, 0)), highestDocFreq),
  );
  return (doc) => {
    const scores = scoresOf(scorers, doc);
    return scores.length === 0 ? undefined : sum(scores);
  };
}

function isInRange({ type }: OracleField, value: bigint, bounds: RangeQuery): boolean {
  const compare = (a: number | bigint, b: number | bigint): number => (a < b ? -1 : Number(a > b));
  if (type === 'double') return isWithin<number | bigint>(decodeDouble(value), bounds, (a, b) => compare(a, Number(b)));
  return type !== 'geo' && isWithin(value, bounds, compare);
}
