import { POSITION_GAP } from '../analysis/analyzer.js';
import { analyzerOf } from '../analysis/analyzers.js';
import { fieldTokens, type FieldToken } from '../analysis/field-tokens.js';
import { compareCodePoints } from '../codec/term-order.js';
import { EngineError } from '../errors.js';
import { toText } from '../schema/field-values.js';
import type { FieldDefinition } from '../schema/field.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import { readValues, type StoredDocument } from './stored-document.js';

export interface Occurrence {
  /** As in the term's postings. For a keyword, which has none there, it is `value`. */
  readonly position: number;
  /** Which of the field's values it is in, from 0. */
  readonly value: number;
  /** In UTF-16 units from the start of that value. */
  readonly start: number;
  readonly end: number;
}

export interface TermVectorEntry {
  readonly term: string;
  readonly occurrences: readonly Occurrence[];
}

/** The field must be text or a keyword. */
export function termVectorOf(stored: StoredDocument, schema: Schema, field: string): TermVectorEntry[] {
  const byTerm = new Map<string, Occurrence[]>();
  for (const { term, position, value, start, end } of tokensOf(schema.field(field)!, valuesOf(stored, schema, field))) {
    if (!byTerm.has(term)) byTerm.set(term, []);
    byTerm.get(term)!.push({ position, value, start, end });
  }
  return [...byTerm.keys()].sort(compareCodePoints).map((term) => ({ term, occurrences: byTerm.get(term)! }));
}

function valuesOf(stored: StoredDocument, schema: Schema, field: string): string[] {
  if (schema.field(field)!.stored === false) {
    throw new EngineError('invalid-argument', `The field ${showValue(field)} has no term vector: it is not stored.`);
  }
  return readValues(stored, schema, [field]).get(field)?.map(toText) ?? [];
}

function tokensOf(field: FieldDefinition, values: readonly string[]): Iterable<FieldToken> {
  if (field.type === 'text') return fieldTokens(analyzerOf(field), values, field.positionGap ?? POSITION_GAP);
  return values.map((term, value) => ({ term, position: value, value, start: 0, end: term.length }));
}
