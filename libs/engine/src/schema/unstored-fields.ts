import { partsOf } from './json-text.js';
import type { Schema } from './schema.js';

/** A valid JSON object without the values of fields that have `stored: false`, however deep they are nested. */
export function withoutUnstored(schema: Schema, json: string, prefix = ''): string {
  const opening = /^\s*([[{])/.exec(json)?.[1];
  if (opening === undefined) return json;
  if (opening === '[') {
    const items = partsOf(json).map(({ text }) => withoutUnstored(schema, text, prefix));
    return `[${items.join(',')}]`;
  }
  const kept = partsOf(json).flatMap(({ key, text }) => {
    const name = prefix + key!;
    if (schema.field(name)?.stored === false) return [];
    if (!schema.unstoredFields.some((field) => field.startsWith(`${name}.`))) return text;
    const [label] = /^\s*"(?:[^"\\]|\\.)*"\s*:/.exec(text)!;
    return label + withoutUnstored(schema, text.slice(label.length), `${name}.`);
  });
  return `{${kept.join(',')}}`;
}
