import { searchAnalyzerOf } from '../analysis/analyzers.js';
import { Expressions } from '../expression/expression.js';
import type { FieldDefinition } from '../schema/field.js';
import type { Schema } from '../schema/schema.js';
import { checkField, TERM_TYPES } from './check-field.js';
import type { ClauseBudget } from './query-limits.js';
import type { LookupField, LookupQuery } from './query-object.js';
import { at } from './query-path.js';
import type { BooleanQuery, Query } from './query.js';
import { AMOUNT, BOUND, bounds, FLAG, integer, listOf, OBJECT, required, Shape, TEXT, type Rules } from './rules.js';
import { checkKeysAgree } from './validate.js';
import { rangeQuery } from './value-queries.js';

export const LOOKUP_RULES: Rules = {
  text: TEXT,
  fields: required(listOf(OBJECT, 0, 'an array of objects')),
  ranges: listOf(OBJECT, 0, 'an array of objects'),
  exactBoost: AMOUNT,
  prefixBoost: AMOUNT,
  fuzzyBoost: AMOUNT,
  maxEdits: integer(0, 2),
  prefixLength: integer(0),
  boostExpression: TEXT,
  virtualFields: OBJECT,
  minScore: AMOUNT,
};

const FIELD = new Shape('lookup field', {
  field: required(TEXT),
  text: TEXT,
  boost: AMOUNT,
  tokenize: FLAG,
  exact: FLAG,
  wholeField: TEXT,
  required: FLAG,
  allowPartialMatch: FLAG,
});
const RANGE = new Shape('lookup range', { field: required(TEXT), ...bounds(BOUND) });

/** A lookup is made of other queries, so it is highlighted and explained as they are. */
export function lookupQuery(lookup: LookupQuery, schema: Schema, budget: ClauseBudget, path: string): Query {
  const must: Query[] = [];
  const should: Query[] = [];
  for (const [index, field] of lookup.fields.entries()) {
    const place = `${path}.fields[${index}]`;
    at(place, () => FIELD.check(field));
    const definition = at(`${place}.field`, () => checkField(schema, field.field, TERM_TYPES, 'A lookup'));
    const { wholeField, exact, boost } = field;
    if (wholeField !== undefined)
      at(`${place}.wholeField`, () => checkField(schema, wholeField, TERM_TYPES, 'A lookup'));
    const text = field.text ?? lookup.text;
    if (!text) continue;
    const tokens = tokensOf(text, field, definition).map((token) => waysToMatch(token, field, lookup));
    budget.spend(tokens.flat().length);
    const clauses = tokens.map((ways): Query => ({ type: 'boolean', should: ways }));
    let matches: BooleanQuery = { type: 'boolean', [field.allowPartialMatch ? 'should' : 'must']: clauses };
    if (exact && wholeField !== undefined) {
      budget.spend(tokens.length + 1);
      const whole = waysToMatch(text, { field: wholeField, exact }, lookup);
      matches = { type: 'boolean', should: [matches, { type: 'boolean', must: whole, mustNot: [matches] }] };
    }
    (field.required ? must : should).push({ ...matches, boost });
  }
  for (const [index, range] of (lookup.ranges ?? []).entries()) {
    const place = `${path}.ranges[${index}]`;
    at(place, () => {
      RANGE.check(range);
      must.push(rangeQuery(range, schema, place));
      checkKeysAgree(must[must.length - 1]);
    });
    budget.spend(1);
  }

  const query: Query = { type: 'boolean', must, should };
  const { boostExpression, virtualFields, minScore } = lookup;
  if (boostExpression === undefined)
    return minScore ? { type: 'functionScore', query, expression: '_score', minScore } : query;
  const names = at(`${path}.virtualFields`, () => new Expressions(schema, virtualFields));
  at(`${path}.boostExpression`, () => names.compileUnscored(boostExpression));
  return { type: 'functionScore', query, expression: `_score * (${boostExpression})`, virtualFields, minScore };
}

/** The fields that a `boostExpression` reads. Throws if it is wrong whatever the schema. */
export function fieldsOfExpression(expression: string): string[] {
  const names = new Expressions(undefined);
  names.compileUnscored(expression);
  return [...names.fieldsRead];
}

function tokensOf(text: string, field: LookupField, definition: FieldDefinition): string[] {
  const { exact, tokenize = definition.type === 'text' } = field;
  if (exact) return tokenize ? text.split(' ').filter(Boolean) : [text];
  const analyzer = searchAnalyzerOf(definition);
  return tokenize ? analyzer.tokens(text).map(({ term }) => term) : [analyzer.normalize(text)];
}

function waysToMatch(term: string, { field, exact }: LookupField, lookup: LookupQuery): Query[] {
  const { exactBoost = 10, prefixBoost = 7, fuzzyBoost = 1, maxEdits = 2, prefixLength = 2 } = lookup;
  const ways: Query[] = [
    { type: 'term', field, term, boost: exactBoost },
    { type: 'prefix', field, prefix: term, boost: prefixBoost },
    { type: 'fuzzy', field, term, maxEdits, prefixLength, boost: fuzzyBoost },
  ];
  return exact ? [ways[0]] : ways.filter(({ boost }) => boost !== 0);
}
