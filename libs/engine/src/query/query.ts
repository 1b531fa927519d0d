/** A query is plain data, so it crosses threads as it is. Terms are index terms: analysis has already happened. */
export type Query =
  | MatchAllQuery
  | MatchNoneQuery
  | TermQuery
  | PhraseQuery
  | BooleanQuery
  | DisjunctionMaxQuery
  | ConstantScoreQuery
  | PrefixQuery
  | WildcardQuery
  | RegexpQuery
  | FuzzyQuery
  | TermRangeQuery
  | RangeQuery
  | ExistsQuery;

interface Boosted {
  /** Multiplies the score. Default 1. */
  readonly boost?: number;
}

export interface MatchAllQuery extends Boosted {
  readonly type: 'all';
}

export interface MatchNoneQuery extends Boosted {
  readonly type: 'none';
}

export interface TermQuery extends Boosted {
  readonly type: 'term';
  readonly field: string;
  readonly term: string;
}

export interface PhraseQuery extends Boosted {
  readonly type: 'phrase';
  readonly field: string;
  readonly terms: readonly string[];
  /** Each term's place in the phrase, ascending, for phrases with gaps. Default 0, 1, 2… */
  readonly positions?: readonly number[];
  /** How many moves of one position the words may be from their places. Default 0. */
  readonly slop?: number;
}

/** With no `must` or `filter` clause, one `should` clause has to match. `mustNot` alone matches nothing. */
export interface BooleanQuery extends Boosted {
  readonly type: 'boolean';
  readonly must?: readonly Query[];
  readonly should?: readonly Query[];
  /** Required, but adds nothing to the score. */
  readonly filter?: readonly Query[];
  readonly mustNot?: readonly Query[];
  readonly minimumShouldMatch?: number;
}

/** Scores the best clause, plus `tieBreaker` (default 0) times the others. */
export interface DisjunctionMaxQuery extends Boosted {
  readonly type: 'disjunctionMax';
  readonly queries: readonly Query[];
  readonly tieBreaker?: number;
}

/** Matches what `query` matches, and scores `boost`. */
export interface ConstantScoreQuery extends Boosted {
  readonly type: 'constantScore';
  readonly query: Query;
}

export interface PrefixQuery extends Boosted {
  readonly type: 'prefix';
  readonly field: string;
  readonly prefix: string;
}

export interface WildcardQuery extends Boosted {
  readonly type: 'wildcard';
  readonly field: string;
  /** `*` is any run of characters, `?` is one, and `\` makes the next one literal. */
  readonly pattern: string;
}

export interface RegexpQuery extends Boosted {
  readonly type: 'regexp';
  readonly field: string;
  /** In Lucene's syntax. It must match the whole term. */
  readonly pattern: string;
}

export interface FuzzyQuery extends Boosted {
  readonly type: 'fuzzy';
  readonly field: string;
  readonly term: string;
  /** 0, 1 or 2. Default 2. */
  readonly maxEdits?: number;
  /** Leading characters that must be the same. Default 0. */
  readonly prefixLength?: number;
  /** How many of the closest terms count. Default 50. */
  readonly maxExpansions?: number;
  /** Whether a swap of neighbours is one edit. Default true. */
  readonly transpositions?: boolean;
}

/** At most one of `gt` and `gte`, and one of `lt` and `lte`. A side with neither is open. */
export interface Bounds<T> {
  readonly gt?: T;
  readonly gte?: T;
  readonly lt?: T;
  readonly lte?: T;
}

/** Terms between the bounds, in code point order. */
export interface TermRangeQuery extends Boosted, Bounds<string> {
  readonly type: 'termRange';
  readonly field: string;
}

/** Over a `long`, `double`, `date` (epoch milliseconds) or `boolean` (0 and 1) field. Any one value may match. */
export interface RangeQuery extends Boosted, Bounds<number | bigint> {
  readonly type: 'range';
  readonly field: string;
}

/** Documents with a term or a value in the field. */
export interface ExistsQuery extends Boosted {
  readonly type: 'exists';
  readonly field: string;
}

/** The queries that stand for a set of terms. */
export type MultiTermQuery = PrefixQuery | WildcardQuery | RegexpQuery | FuzzyQuery | TermRangeQuery;
