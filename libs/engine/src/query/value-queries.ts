// Query objects whose text is read as the field's type says.
import { searchAnalyzerOf } from '../analysis/analyzers.js';
import type { FieldType } from '../schema/field.js';
import type { Operator, Schema } from '../schema/schema.js';
import { checkField, TERM_TYPES } from './check-field.js';
import { escapeQueryText } from './escapes.js';
import { fieldQuery, type SearchedField } from './field-query.js';
import type { Operand } from './operand.js';
import type { FieldBound, LookupRange, MatchPhraseQuery, MatchQuery } from './query-object.js';
import { at } from './query-path.js';
import type { Bounds, Query } from './query.js';
import { invalid, SIDES } from './rules.js';
import { queriesByWord } from './text-query.js';

const ORDERED_TYPES: readonly FieldType[] = ['long', 'double', 'date', 'boolean'];

function fieldAt(path: string, schema: Schema, name: string, types: readonly FieldType[], user: string): SearchedField {
  return { name, definition: at(`${path}.field`, () => checkField(schema, name, types, user)), boost: 1 };
}

function queryFor(field: SearchedField, operand: Operand): Query {
  const query = fieldQuery(field, operand, 'or') ?? { type: 'none' };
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
  const words = at(`${path}.text`, () => wordsIn(field, String(text)));
  const clauses = maxEdits > 0 ? words.map((word) => fuzzy(word, maxEdits)) : words;
  if (clauses.length <= 1) return clauses[0] ?? { type: 'none' };
  if (!minimumShouldMatch) return { type: 'boolean', [operator === 'and' ? 'must' : 'should']: clauses };
  // A text of fewer words needs them all.
  return { type: 'boolean', should: clauses, minimumShouldMatch: Math.min(minimumShouldMatch, clauses.length) };
}

/** A word may be a choice between synonyms, which must not count as several words. */
function wordsIn(field: SearchedField, text: string): Query[] {
  const { name, definition } = field;
  if (definition.type !== 'text') return [queryFor(field, { kind: 'word', text })];
  return queriesByWord({ name, hasPositions: definition.positions ?? true }, searchAnalyzerOf(definition), text);
}

function fuzzy(query: Query, maxEdits: number): Query {
  if (query.type === 'term') return { type: 'fuzzy', field: query.field, term: query.term, maxEdits };
  if (query.type !== 'boolean') return query;
  const occur = query.must ? 'must' : 'should';
  return { type: 'boolean', [occur]: query[occur]!.map((clause) => fuzzy(clause, maxEdits)) };
}

export function matchPhraseQuery({ field, text, slop = 0 }: MatchPhraseQuery, schema: Schema, path: string): Query {
  const raw = text === '' ? '' : escapeQueryText(text);
  return queryFor(fieldAt(path, schema, field, TERM_TYPES, 'A matchPhrase query'), { kind: 'phrase', raw, slop });
}
