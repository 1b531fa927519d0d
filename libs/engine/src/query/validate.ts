import { EngineError } from '../errors.js';
import { isJsonObject, showValue } from '../schema/json-text.js';
import type { Bounds, PhraseQuery, Query, SpanQuery } from './query.js';
import { spanField } from './span-field.js';

/** Far above any limit on parsing. It keeps a cyclic or endless query from overflowing the stack. */
const MAX_DEPTH = 512;
const MAX_INT = 2 ** 31 - 1;

interface Rule {
  readonly expected: string;
  readonly test: (value: unknown) => boolean;
  readonly required?: boolean;
  readonly holdsQueries?: boolean;
}

const isInteger = (value: unknown, min: number, max: number): boolean =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;

const integer = (min: number, max = MAX_INT): Rule => ({
  expected: `a whole number from ${min} to ${max}`,
  test: (value) => isInteger(value, min, max),
});
const required = (rule: Rule): Rule => ({ ...rule, required: true });
const bounds = (rule: Rule): Record<string, Rule> => ({ gt: rule, gte: rule, lt: rule, lte: rule });

const oneOf = (...values: string[]): Rule => ({
  expected: `one of ${values.join(', ')}`,
  test: (value) => values.includes(value as string),
});
const listOf = (item: Rule, least: number, expected: string): Rule => ({
  expected,
  test: (value) => Array.isArray(value) && value.length >= least && value.every(item.test),
  holdsQueries: item.holdsQueries,
});

const TEXT: Rule = { expected: 'a string', test: (value) => typeof value === 'string' };
const FLAG: Rule = { expected: 'true or false', test: (value) => typeof value === 'boolean' };
const NUMBER: Rule = {
  expected: 'a number',
  test: (value) => typeof value === 'bigint' || (typeof value === 'number' && !Number.isNaN(value)),
};
const BOOST: Rule = {
  expected: 'a finite number of at least 0',
  test: (value) => typeof value === 'number' && value >= 0 && Number.isFinite(Math.fround(value)),
};
const FRACTION: Rule = {
  expected: 'a number from 0 to 1',
  test: (value) => typeof value === 'number' && value >= 0 && value <= 1,
};
const TERMS = listOf(TEXT, 1, 'an array of one or more strings');
const LOCALE: Rule = { expected: 'a known locale, such as "sv"', test: isLocale };
const POSITIONS: Rule = {
  expected: 'an ascending array of whole numbers',
  test: (value) =>
    Array.isArray(value) &&
    (value as number[]).every((position, i, all) => isInteger(position, i === 0 ? 0 : all[i - 1] + 1, MAX_INT)),
};
const QUERY: Rule = { expected: 'a query', test: isJsonObject, holdsQueries: true };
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
const RULES_BY_TYPE: Record<Query['type'], Record<string, Rule>> = {
  all: {},
  none: {},
  term: { field, term: required(TEXT), docFreq: integer(0) },
  termSet: { field, terms: required(listOf(TEXT, 0, 'an array of strings')) },
  synonym: { field, terms: required(TERMS) },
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
  disjunctionMax: { queries: required(QUERIES), tieBreaker: FRACTION },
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
  toParent: { query: required(QUERY), parents: QUERY, scoreMode: oneOf('max', 'min', 'avg', 'sum', 'none') },
  toChild: { query: required(QUERY), parents: QUERY },
};

/** As maps and lists, because every search runs the check. */
const SHAPES = new Map(
  Object.entries(RULES_BY_TYPE).map(([type, own]) => {
    const rules = new Map(Object.entries<Rule>({ type: TEXT, boost: BOOST, ...own }));
    return [type, { rules, requiredKeys: Object.keys(own).filter((key) => own[key].required) }];
  }),
);

const invalid = (message: string): EngineError => new EngineError('invalid-query', message);

/** Throws `invalid-query` unless the value is a query with only known keys and values in range. Needs no schema. */
export function checkQuery(query: unknown): asserts query is Query {
  check(query, 0);
}

function check(query: unknown, depth: number): void {
  if (!isJsonObject(query)) throw invalid(`A query must be an object, not ${showValue(query)}.`);
  if (depth > MAX_DEPTH) throw new EngineError('too-complex', `The query nests deeper than ${MAX_DEPTH} levels.`);
  const type = query.type as string;
  const shape = SHAPES.get(type);
  if (!shape)
    throw invalid(`There is no query type ${showValue(type)}. The types are ${[...SHAPES.keys()].join(', ')}.`);

  for (const key of shape.requiredKeys) {
    if (query[key] === undefined) throw invalid(`The ${type} query needs "${key}".`);
  }
  for (const key in query) {
    const value = query[key];
    if (value === undefined) continue;
    const rule = shape.rules.get(key);
    if (!rule) throw invalid(`The ${type} query has the unknown key ${showValue(key)}.`);
    if (!rule.test(value))
      throw invalid(`"${key}" in the ${type} query must be ${rule.expected}, not ${showValue(value)}.`);
    if (rule.holdsQueries) for (const clause of Array.isArray(value) ? value : [value]) check(clause, depth + 1);
  }
  if (isSpanType(type)) spanField(query as unknown as SpanQuery);
  if (type === 'phrase' || type === 'multiPhrase') checkPositions(query as unknown as PhraseQuery);
  if (type === 'range' || type === 'termRange') checkBounds(query);
}

function checkPositions({ terms, positions }: PhraseQuery): void {
  if (positions && positions.length !== terms.length) throw invalid('A phrase needs as many "positions" as "terms".');
}

function checkBounds({ gt, gte, lt, lte }: Bounds<unknown>): void {
  if (gt !== undefined && gte !== undefined) throw invalid('A range cannot have both "gt" and "gte".');
  if (lt !== undefined && lte !== undefined) throw invalid('A range cannot have both "lt" and "lte".');
}

export function isLocale(value: unknown): boolean {
  try {
    return typeof value === 'string' && Intl.Collator.supportedLocalesOf(value).length === 1;
  } catch {
    return false;
  }
}
