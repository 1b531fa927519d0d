import type { FieldDefinition, FieldType } from '../schema/field.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import { invalid } from './rules.js';
import { describeUnknownField } from './unknown-field.js';

export const TERM_TYPES: readonly FieldType[] = ['text', 'keyword'];
export const JOINED_TYPES: readonly FieldType[] = ['keyword', 'long', 'date'];

/** Gives the field's definition if it has one of the types. `user` starts a sentence, as in "A join". */
export function checkField(schema: Schema, name: string, types: readonly FieldType[], user: string): FieldDefinition {
  const definition = schema.field(name);
  if (!definition) throw invalid(describeUnknownField(schema, name));
  if (types.includes(definition.type)) return definition;
  const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(types);
  throw invalid(`${user} needs a ${choices} field, and ${showValue(name)} is ${definition.type}.`);
}
