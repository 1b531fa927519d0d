import { boostedField } from '../schema/boosted-field.js';
import type { Schema } from '../schema/schema.js';
import type { SearchedField } from './field-query.js';
import { invalid } from './rules.js';
import { describeUnknownField } from './unknown-field.js';

/** The fields that a word with no field searches. */
export function defaultFieldsOf(options: { schema: Schema; defaultFields?: readonly string[] }): SearchedField[] {
  const { schema, defaultFields = schema.defaultFields } = options;
  return defaultFields.map((entry) => {
    const { name, boost } = boostedField(schema, entry);
    const definition = schema.field(name);
    if (!definition) throw invalid(describeUnknownField(schema, name));
    return { name, definition, boost };
  });
}
