import type { Operator } from '../schema/schema.js';
import type { Boosted, Bounds, Query, RangeQuery, SpanQuery, VirtualFields } from './query.js';

/**
 * A query as a request holds it: any `Query`, whose clauses may be query objects too, or one of the forms that need a
 * schema. A string is short for a `queryString`. `resolveQuery` makes a `Query` of it.
 */
export type QueryObject =
  | string
  | SpanQuery
  | WithObjectClauses<Exclude<Query, SpanQuery | RangeQuery>>
  | ValueRangeQuery
  | QueryStringQuery
  | MatchQuery
  | MatchPhraseQuery
  | GeoJsonQuery
  | LookupQuery;

/** The keys that hold queries, and what they may hold in a query object. */
interface ObjectClauses {
  query: QueryObject;
  parents: QueryObject;
  queries: readonly QueryObject[];
  must: readonly QueryObject[];
  should: readonly QueryObject[];
  filter: readonly QueryObject[];
  mustNot: readonly QueryObject[];
}

type WithObjectClauses<Q> = { [Key in keyof Q]: Key extends keyof ObjectClauses ? ObjectClauses[Key] : Q[Key] };

/** A string is an ISO 8601 date, or the digits of a number that JSON would round. */
export type FieldBound = number | bigint | string | boolean;

export interface ValueRangeQuery extends Boosted, Bounds<FieldBound> {
  readonly type: 'range';
  readonly field: string;
}

export type QuerySyntax = 'lucene' | 'simple';

/** Each option's default is that of the whole request. */
export interface QueryStringQuery extends Boosted {
  readonly type: 'queryString';
  readonly text: string;
  readonly syntax?: QuerySyntax;
  readonly defaultFields?: readonly string[];
  readonly operator?: Operator;
  /** For the simple syntax: whether the last word may be unfinished. */
  readonly prefixLast?: boolean;
}

/** The words of a text, analysed as the field is, or one value of a field that is not text. It has no syntax. */
export interface MatchQuery extends Boosted {
  readonly type: 'match';
  readonly field: string;
  readonly text: FieldBound;
  /** Default: the request's. */
  readonly operator?: Operator;
  /** How many of the words must match. It takes the place of `operator`. */
  readonly minimumShouldMatch?: number;
  /** How many edits each word may be from a term: 0, 1 or 2. Default 0. */
  readonly maxEdits?: number;
}

export interface MatchPhraseQuery extends Boosted {
  readonly type: 'matchPhrase';
  readonly field: string;
  readonly text: string;
  readonly slop?: number;
}

export interface GeoJsonQuery extends Boosted {
  readonly type: 'geoJson';
  readonly field: string;
  /** A Polygon or MultiPolygon, alone or in a Feature or a collection, as an object or as JSON text. */
  readonly shape: object | string;
}

/** Finds entities by name: each token of the text adds up what it earns as a term, as a prefix and as a fuzzy term. */
export interface LookupQuery extends Boosted {
  readonly type: 'lookup';
  /** For the fields that have no text of their own. */
  readonly text?: string;
  readonly fields: readonly LookupField[];
  /** Each is required, and adds 1 to the score. */
  readonly ranges?: readonly LookupRange[];
  /** Default 10. Zero turns a kind of match off. */
  readonly exactBoost?: number;
  /** Default 7. */
  readonly prefixBoost?: number;
  /** Default 1. */
  readonly fuzzyBoost?: number;
  /** Default 2. */
  readonly maxEdits?: number;
  /** Leading characters that a fuzzy match must keep. Default 2. */
  readonly prefixLength?: number;
  /** An expression, without `_score`, that multiplies the score. */
  readonly boostExpression?: string;
  /** More names for the expression. */
  readonly virtualFields?: VirtualFields;
  readonly minScore?: number;
}

export interface LookupField {
  /** A text or keyword field. */
  readonly field: string;
  readonly text?: string;
  /** Default 1. */
  readonly boost?: number;
  /** Whether the text is split into tokens. Default: true for a text field. */
  readonly tokenize?: boolean;
  /** Takes the tokens as they are, with no lower-casing and no prefix or fuzzy matches. */
  readonly exact?: boolean;
  /** With `exact`: a field whose terms are whole values. Where the tokens do not match, the whole text may match there. */
  readonly wholeField?: string;
  /** Whether it must match. Beside a required field or a range, the others only add to the score. */
  readonly required?: boolean;
  /** Whether one token is enough. */
  readonly allowPartialMatch?: boolean;
}

export type LookupRange = Omit<ValueRangeQuery, 'type' | 'boost'>;
