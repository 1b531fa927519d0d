import type { GeoQuery } from './geo-query.js';

/** A query is plain data, so it crosses threads as it is. Terms are index terms: analysis has already happened. */
export type Query =
  | MatchAllQuery
  | MatchNoneQuery
  | TermQuery
  | TermSetQuery
  | SynonymQuery
  | PayloadTermQuery
  | PhraseQuery
  | MultiPhraseQuery
  | SpanQuery
  | BooleanQuery
  | DisjunctionMaxQuery
  | ConstantScoreQuery
  | PrefixQuery
  | WildcardQuery
  | RegexpQuery
  | FuzzyQuery
  | TermRangeQuery
  | RangeQuery
  | ExistsQuery
  | ToParentQuery
  | ToChildQuery
  | JoinQuery
  | GeoQuery
  | FunctionScoreQuery
  | ExpressionRangeQuery;

export interface Boosted {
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
  /** Scores as if this many documents held the term. */
  readonly docFreq?: number;
}

/** Documents with any of the terms. It scores `boost`, and takes any number of them. */
export interface TermSetQuery extends Boosted {
  readonly type: 'termSet';
  readonly field: string;
  readonly terms: readonly string[];
}

/** Scores as one term that is as common as the commonest of them, and occurs wherever any of them does. */
export interface SynonymQuery extends Boosted {
  readonly type: 'synonym';
  readonly field: string;
  readonly terms: readonly string[];
}

export type PayloadFunction = 'min' | 'max' | 'avg' | 'sum';

/** Scores a term by its payloads in the document. An occurrence without one counts as 1, and a result below 0 as 0. */
export interface PayloadTermQuery extends Boosted {
  readonly type: 'payloadTerm';
  readonly field: string;
  readonly term: string;
  readonly function: PayloadFunction;
  /** Whether to multiply by the score of a `term` query. Default true. */
  readonly withTermScore?: boolean;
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

/** A phrase in which each word may be any of several terms. */
export interface MultiPhraseQuery extends Omit<PhraseQuery, 'type' | 'terms'> {
  readonly type: 'multiPhrase';
  readonly terms: readonly (readonly string[])[];
}

/** Matches stretches of one field's positions, and scores as a phrase of all its terms does. */
export type SpanQuery = SpanNearQuery | SpanOrQuery | SpanNotQuery | SpanFirstQuery | SpanFieldMaskQuery;

/** A term is a span of one position. Only the outermost query may have a boost. */
export type SpanClause = TermQuery | SpanQuery;

export interface SpanNearQuery extends Boosted {
  readonly type: 'spanNear';
  /** Two or more. */
  readonly clauses: readonly SpanClause[];
  /** How many other positions may lie between them in all. Default 0. */
  readonly slop?: number;
  /** Whether they must come in order, without overlapping. Default true. */
  readonly ordered?: boolean;
}

export interface SpanOrQuery extends Boosted {
  readonly type: 'spanOr';
  readonly clauses: readonly SpanClause[];
}

/** The spans of `include` that no span of `exclude` overlaps, or comes within `before` or `after` positions of. */
export interface SpanNotQuery extends Boosted {
  readonly type: 'spanNot';
  readonly include: SpanClause;
  readonly exclude: SpanClause;
  readonly before?: number;
  readonly after?: number;
}

/** The spans that lie within the field's first `end` positions. */
export interface SpanFirstQuery extends Boosted {
  readonly type: 'spanFirst';
  readonly query: SpanClause;
  readonly end: number;
}

/** Lets a clause count as one of `field`, so that the positions of two parallel fields can be compared. */
export interface SpanFieldMaskQuery extends Boosted {
  readonly type: 'spanFieldMask';
  readonly query: SpanClause;
  readonly field: string;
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
  /** Orders the terms as this locale does, such as `sv`. That has to look at every term of the field. */
  readonly locale?: string;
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

/** How the scores of several matches make one. `none` scores zero. */
export type JoinScoreMode = 'max' | 'min' | 'avg' | 'sum' | 'none';

/** The parents of the children that match. A parent that `query` matches itself is passed over. */
export interface ToParentQuery extends Boosted {
  readonly type: 'toParent';
  readonly query: Query;
  /** Which documents end a block. Default: all that are not children. */
  readonly parents?: Query;
  /** Default `max`. */
  readonly scoreMode?: JoinScoreMode;
}

/** The children of the parents that match, each with its parent's score. */
export interface ToChildQuery extends Boosted {
  readonly type: 'toChild';
  readonly query: Query;
  readonly parents?: Query;
}

/** The documents whose `to` has a value that a match of `query` has in `from`. Both are keyword, long or date fields. */
export interface JoinQuery extends Boosted {
  readonly type: 'join';
  readonly query: Query;
  readonly from: string;
  readonly to: string;
  /** Default `max`. */
  readonly scoreMode?: JoinScoreMode;
}

/** Expressions by name. Each gives every document a number, and later ones can use earlier ones. */
export type VirtualFields = Readonly<Record<string, string>>;

/** Scores the matches of `query` by an expression, in which `_score` is their own score. */
export interface FunctionScoreQuery extends Boosted {
  readonly type: 'functionScore';
  readonly query: Query;
  /** A result that is negative or not a number scores 0. */
  readonly expression: string;
  readonly virtualFields?: VirtualFields;
  /** Drops the matches that score less, before `boost`. */
  readonly minScore?: number;
}

/** Documents for which an expression is within the bounds. */
export interface ExpressionRangeQuery extends Boosted, Bounds<number> {
  readonly type: 'expressionRange';
  readonly expression: string;
  readonly virtualFields?: VirtualFields;
}
