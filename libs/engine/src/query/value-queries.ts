// Query objects whose text is read as the field's type says.
import type { FieldType } from '../schema/field.js';
import type { Operator, Schema } from '../schema/schema.js';
import { checkField, TERM_TYPES } from './check-field.js';
import { escapeQueryText } from './escapes.js';
import { fieldQuery, type SearchedField } from './field-query.js';
import type { Operand } from './operand.js';
import type { FieldBound, LookupRange, MatchPhraseQuery, MatchQuery } from './query-object.js';
import { at } from './query-path.js';
import type { Bounds, Query } from './query.js';
import { invalid } from './rules.js';

const ORDERED_TYPES: readonly FieldType[] = ['long', 'double', 'date', 'boolean'];
const SIDES = ['gt', 'gte', 'lt', 'lte'] as const;

function fieldAt(path: string, schema: Schema, name: string, types: readonly FieldType[], user: string): SearchedField {
  return { name, definition: at(`${path}.field`, () => checkField(schema, name, types, user)), boost: 1 };
}

function queryFor(field: SearchedField, operand: Operand, operator: Operator = 'or'): Query {
  const query = fieldQuery(field, operand, operator) ?? { type: 'none' };
  if (query.type === 'mismatch') throw invalid(query.problem);
  return query;
}

/** As text, the number 2024 would be read as a year. */
const isNumber = (value: FieldBound): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

export function rangeQuery(range: LookupRange, schema: Schema, path: string): Query {
  const field = fieldAt(path, schema, range.field, ORDERED_TYPES, 'A range query');
  const bounds = SIDES.map((side): Bounds<number | bigint> => {
    const bound = range[side];
    if (bound === undefined) return {};
    if (isNumber(bound)) return { [side]: bound };
    const operand: Operand = { kind: 'range', bounds: { [side]: String(bound) } };
    return at(`${path}.${side}`, () => queryFor(field, operand) as Bounds<number | bigint>);
  });
  return Object.assign({ type: 'range', field: range.field }, ...bounds) as Query;
}

export function matchQuery(match: MatchQuery, schema: Schema, defaultOperator: Operator, path: string): Query {
  const { text, minimumShouldMatch, maxEdits = 0, operator = defaultOperator } = match;
  const types = maxEdits > 0 ? TERM_TYPES : [...TERM_TYPES, ...ORDERED_TYPES];
  const field = fieldAt(path, schema, match.field, types, maxEdits > 0 ? 'A fuzzy match query' : 'A match query');
  if (!TERM_TYPES.includes(field.definition.type) && isNumber(text)) {
    return { type: 'range', field: field.name, gte: text, lte: text };
  }
  const operand: Operand = { kind: 'word', text: String(text) };
  const query = at(`${path}.text`, () => queryFor(field, operand, minimumShouldMatch ? 'or' : operator));
  const loosen = (word: Query): Query =>
    word.type === 'term' && maxEdits > 0 ? { type: 'fuzzy', field: word.field, term: word.term, maxEdits } : word;
  if (query.type !== 'boolean') return loosen(query);
  if (query.must) return { ...query, must: query.must.map(loosen) };
  const should = query.should!.map(loosen);
  // A text of fewer words needs them all.
  return {
    ...query,
    should,
    ...(minimumShouldMatch && { minimumShouldMatch: Math.min(minimumShouldMatch, should.length) }),
  };
}

export function matchPhraseQuery({ field, text, slop = 0 }: MatchPhraseQuery, schema: Schema, path: string): Query {
  const raw = text === '' ? '' : escapeQueryText(text);
  return queryFor(fieldAt(path, schema, field, TERM_TYPES, 'A matchPhrase query'), { kind: 'phrase', raw, slop });
}
