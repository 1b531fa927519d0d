import { ClauseBudget, tooComplex, type QueryLimits } from './query-limits.js';
import { EngineError } from '../errors.js';
import { areVirtualFields } from '../expression/expression.js';
import { checkPolygons, POLYGONS } from '../geo/check-polygons.js';
import { isGeoPoint } from '../geo/grid-box.js';
import { isJsonObject, showValue } from '../schema/json-text.js';
import { isKnownLocale } from './locale.js';
import type { Bounds, MultiPhraseQuery, PhraseQuery, Query, SpanQuery } from './query.js';
import {
  AMOUNT,
  between,
  bounds,
  FLAG,
  integer,
  invalid,
  isInteger,
  listOf,
  MAX_INT,
  NUMBER,
  oneOf,
  required,
  shapesByType,
  TEXT,
  type Rule,
  type Rules,
} from './rules.js';
import { spanField } from './span-field.js';

/** Far above any limit on parsing. It keeps a cyclic or endless query from overflowing the stack. */
const MAX_DEPTH = 512;

const TERMS = listOf(TEXT, 1, 'an array of one or more strings');
const LOCALE: Rule = { expected: 'a known locale, such as "sv"', test: isKnownLocale };
const POSITIONS: Rule = {
  expected: 'an ascending array of whole numbers',
  test: (value) =>
    Array.isArray(value) &&
    (value as number[]).every((position, i, all) => isInteger(position, i === 0 ? 0 : all[i - 1] + 1, MAX_INT)),
};
const SCORE_MODE = oneOf('max', 'min', 'avg', 'sum', 'none');
const LATITUDE = required(between(-90, 90));
const LONGITUDE = required(between(-180, 180));
const POINT: Rule = { expected: '{"lat": -90 to 90, "lon": -180 to 180}', test: isGeoPoint };
const VIRTUAL_FIELDS: Rule = { expected: 'an object with an expression for each name', test: areVirtualFields };
// What a clause may be is checked when its own turn comes.
const QUERY: Rule = { expected: 'a query', test: (value) => !Array.isArray(value), holdsQueries: true };
const QUERIES: Rule = { expected: 'an array of queries', test: Array.isArray, holdsQueries: true };

const isSpanType = (type: unknown): boolean => typeof type === 'string' && type.startsWith('span');
const SPAN: Rule = {
  expected: 'a term or span query with no boost',
  test: (value) =>
    isJsonObject(value) && (value.type === 'term' || isSpanType(value.type)) && value.boost === undefined,
  holdsQueries: true,
};
const spans = (least: number): Rule =>
  listOf(SPAN, least, `an array of ${least} or more term or span queries with no boost`);

const field = required(TEXT);
export const RULES_BY_TYPE: Record<Query['type'], Rules> = {
  all: {},
  none: {},
  term: { field, term: required(TEXT), docFreq: integer(0) },
  termSet: { field, terms: required(listOf(TEXT, 0, 'an array of strings')) },
  synonym: { field, terms: required(TERMS) },
  payloadTerm: {
    field,
    term: required(TEXT),
    function: required(oneOf('min', 'max', 'avg', 'sum')),
    withTermScore: FLAG,
  },
  phrase: { field, terms: required(TERMS), positions: POSITIONS, slop: integer(0) },
  multiPhrase: {
    field,
    terms: required(listOf(TERMS, 1, 'an array with an array of one or more strings for each word')),
    positions: POSITIONS,
    slop: integer(0),
  },
  spanNear: { clauses: required(spans(2)), slop: integer(0), ordered: FLAG },
  spanOr: { clauses: required(spans(1)) },
  spanNot: { include: required(SPAN), exclude: required(SPAN), before: integer(0), after: integer(0) },
  spanFirst: { query: required(SPAN), end: required(integer(0)) },
  spanFieldMask: { query: required(SPAN), field },
  boolean: { must: QUERIES, should: QUERIES, filter: QUERIES, mustNot: QUERIES, minimumShouldMatch: integer(0) },
  disjunctionMax: { queries: required(QUERIES), tieBreaker: between(0, 1) },
  constantScore: { query: required(QUERY) },
  prefix: { field, prefix: required(TEXT) },
  wildcard: { field, pattern: required(TEXT) },
  regexp: { field, pattern: required(TEXT) },
  fuzzy: {
    field,
    term: required(TEXT),
    maxEdits: integer(0, 2),
    prefixLength: integer(0),
    maxExpansions: integer(1, 1024),
    transpositions: FLAG,
  },
  termRange: { field, ...bounds(TEXT), locale: LOCALE },
  range: { field, ...bounds(NUMBER) },
  exists: { field },
  toParent: { query: required(QUERY), parents: QUERY, scoreMode: SCORE_MODE },
  toChild: { query: required(QUERY), parents: QUERY },
  join: { query: required(QUERY), from: field, to: field, scoreMode: SCORE_MODE },
  geoBox: { field, minLat: LATITUDE, maxLat: LATITUDE, minLon: LONGITUDE, maxLon: LONGITUDE },
  geoDistance: { field, origin: required(POINT), meters: required(AMOUNT) },
  geoPolygon: { field, polygons: required(POLYGONS) },
  functionScore: {
    query: required(QUERY),
    expression: required(TEXT),
    virtualFields: VIRTUAL_FIELDS,
    minScore: AMOUNT,
  },
  expressionRange: { expression: required(TEXT), virtualFields: VIRTUAL_FIELDS, ...bounds(NUMBER) },
};

const shapeOf = shapesByType('query', { boost: AMOUNT }, RULES_BY_TYPE);

/** Throws `invalid-query` unless the value is a query with only known keys and values in range. Needs no schema. */
export function checkQuery(query: unknown): asserts query is Query {
  check(query, 0);
}

/** Reading a query spreads a word over fields and wraps it in booleans. None that kept to its limits grows more. */
const NODES_PER_CLAUSE = 64;
const LEVELS_PER_LEVEL = 4;
const LEVELS_OF_A_WORD = 12;

/** Like `checkQuery`, for what another process says that `resolveQuery` gave it under these limits. */
export function checkResolvedQuery(query: unknown, { maxClauses, maxDepth }: Required<QueryLimits>): void {
  const budget = new ClauseBudget(maxClauses);
  check(query, 0, (depth) => {
    if (depth > maxDepth * LEVELS_PER_LEVEL + LEVELS_OF_A_WORD) {
      throw tooComplex(`nests deeper than the limit of ${maxDepth} levels`);
    }
    budget.spend(1 / NODES_PER_CLAUSE);
  });
}

function check(query: unknown, depth: number, visit?: (depth: number) => void): void {
  visit?.(depth);
  if (!isJsonObject(query)) throw invalid(`A query must be an object, not ${showValue(query)}.`);
  if (depth > MAX_DEPTH) throw new EngineError('too-complex', `The query nests deeper than ${MAX_DEPTH} levels.`);
  const shape = shapeOf(query.type);
  shape.check(query);
  for (const key of shape.queryKeys) {
    const value = query[key];
    if (Array.isArray(value)) for (const clause of value) check(clause, depth + 1, visit);
    else if (value !== undefined) check(value, depth + 1, visit);
  }
  checkKeysAgree(query as unknown as Query);
}

/** What the rules for single keys cannot say. The query's clauses must have passed already. */
export function checkKeysAgree(query: Query): void {
  switch (query.type) {
    case 'phrase':
    case 'multiPhrase':
      return checkPositions(query);
    case 'range':
    case 'termRange':
    case 'expressionRange':
      return checkBounds(query);
    case 'geoBox':
      if (query.minLat > query.maxLat) throw invalid('A box cannot have a "minLat" above its "maxLat".');
      return;
    case 'geoPolygon':
      return checkPolygons(query.polygons);
    default:
      if (isSpanType(query.type)) spanField(query as SpanQuery);
  }
}

function checkPositions({ terms, positions }: PhraseQuery | MultiPhraseQuery): void {
  if (positions && positions.length !== terms.length) throw invalid('A phrase needs as many "positions" as "terms".');
}

function checkBounds({ gt, gte, lt, lte }: Bounds<unknown>): void {
  if (gt !== undefined && gte !== undefined) throw invalid('A range cannot have both "gt" and "gte".');
  if (lt !== undefined && lte !== undefined) throw invalid('A range cannot have both "lt" and "lte".');
}
