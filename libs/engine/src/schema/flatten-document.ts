import { toPoint, wrongValue } from './field-values.js';
import { CHILDREN_KEY, ID_FIELD } from './field.js';
import { isJsonObject, type JsonObject, type JsonValue } from './json-text.js';
import type { Schema } from './schema.js';

/** Each field's values in order, with arrays opened and nested objects' keys joined by dots. Leaves out `id` and the children. */
export function flattenDocument(schema: Schema, document: JsonObject): Map<string, JsonValue[]> {
  const fields = new Map<string, JsonValue[]>();

  function add(name: string, value: JsonValue): void {
    const values = fields.get(name);
    if (values) values.push(value);
    else fields.set(name, [value]);
  }

  /** `owner` is the nearest field of the schema that this value is nested in. */
  function visit(name: string, value: JsonValue, owner: string | undefined): void {
    const field = schema.field(name);
    const type = field?.type;
    if (value === null || (type === 'stored' && !field?.binary)) return;
    // An empty cell of a table says nothing about its column's type.
    if (value === '' && type !== 'text' && type !== 'keyword') return;

    if (Array.isArray(value)) {
      if (type === 'geo' && typeof value[0] === 'number') add(name, value);
      else for (const item of value) visit(name, item, owner);
    } else if (isJsonObject(value)) {
      const isPoint = type === undefined ? owner === undefined && isNewPoint(name, value) : type === 'geo';
      if (isPoint && toPoint(value)) add(name, value);
      else for (const key of Object.keys(value)) visit(`${name}.${key}`, value[key], type ? name : owner);
    } else {
      if (type === undefined && owner !== undefined) throw wrongValue(owner, schema.field(owner)!.type, {});
      add(name, value);
    }
  }

  function isNewPoint(name: string, value: JsonObject): boolean {
    const isPair = typeof value.lat === 'number' && typeof value.lon === 'number' && Object.keys(value).length === 2;
    return isPair && !schema.field(`${name}.lat`);
  }

  for (const key of Object.keys(document)) {
    // No query could name a field with no name, so such a member is only stored.
    if (key !== ID_FIELD && key !== CHILDREN_KEY && key !== '') visit(key, document[key], undefined);
  }
  return fields;
}
