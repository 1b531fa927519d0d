import type { FieldDefinition } from './field.js';

/** Reads an entry of `defaultFields`, such as `title^2`. A field's own name wins over reading its end as a boost. */
export function boostedField(
  schema: { field(name: string): FieldDefinition | undefined },
  entry: string,
): { name: string; boost: number } {
  const match = schema.field(entry) ? null : /^(.+)\^(\d{1,9}(?:\.\d+)?)$/s.exec(entry);
  return match ? { name: match[1], boost: Number(match[2]) } : { name: entry, boost: 1 };
}
