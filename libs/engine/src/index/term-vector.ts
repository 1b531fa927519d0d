import { POSITION_GAP, type Token } from '../analysis/analyzer.js';
import { analyzerNamed } from '../analysis/analyzers.js';
import { splitWords } from '../analysis/words.js';
import { toText } from '../schema/field-values.js';
import { ID_FIELD, type FieldDefinition } from '../schema/field.js';
import { flattenDocument } from '../schema/flatten-document.js';
import { parseJsonObject } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import { compareCodePoints } from '../search/statistics.js';
import { readSource, type StoredDocument } from './stored-document.js';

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
  let firstPosition = 0;
  for (const [value, text] of valuesOf(stored, schema, field).entries()) {
    const { tokens, positions } = analyse(schema.field(field)!, text);
    for (const { term, position, start, end } of tokens) {
      if (!byTerm.has(term)) byTerm.set(term, []);
      byTerm.get(term)!.push({ position: firstPosition + position, value, start, end });
    }
    firstPosition += positions;
  }
  return [...byTerm.keys()].sort(compareCodePoints).map((term) => ({ term, occurrences: byTerm.get(term)! }));
}

function valuesOf(stored: StoredDocument, schema: Schema, field: string): string[] {
  if (field === ID_FIELD) return [stored.segment.idOf(stored.doc)];
  const document = parseJsonObject(readSource(stored, schema, { fields: [field] }), Infinity);
  return flattenDocument(schema, document).get(field)?.map(toText) ?? [];
}

/** `positions` is how far on the next value starts. */
function analyse(field: FieldDefinition, text: string): { tokens: Token[]; positions: number } {
  if (field.analyzer === undefined)
    return { tokens: [{ term: text, position: 0, start: 0, end: text.length }], positions: 1 };
  const analyzer = analyzerNamed(field.analyzer);
  return { tokens: analyzer.tokens(text), positions: splitWords(text, analyzer.wordRules).length + POSITION_GAP };
}
