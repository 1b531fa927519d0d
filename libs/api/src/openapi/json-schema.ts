import { z } from 'zod';
import { RECORD_MEMBERS } from '../parse-request.js';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

const SCHEMAS_PATH = '#/components/schemas/';

/** Says what zod cannot, and leaves out the bounds that it gives every whole number. */
function amend(schema: z.core.$ZodType, json: JsonSchema, names: ReadonlyMap<object, string>): void {
  if (json.maximum === Number.MAX_SAFE_INTEGER) delete json.maximum;
  if (json.minimum === Number.MIN_SAFE_INTEGER) delete json.minimum;
  if (schema instanceof z.ZodBigInt) Object.assign(json, { type: 'integer', format: 'int64' });
  delete json.propertyNames;
  delete json.readOnly;
  const member = RECORD_MEMBERS.get(schema);
  if (member) Object.assign(json, { type: 'object', additionalProperties: jsonSchemaOf(member, names) });
}

/** What a caller may send. For an answer, that leaves room for the keys that later versions add. */
const conversion = (names: ReadonlyMap<object, string>): z.core.ToJSONSchemaParams => ({
  io: 'input',
  unrepresentable: 'any',
  override: ({ zodSchema, jsonSchema }) => amend(zodSchema, jsonSchema, names),
});

function withoutHeading({ ...json }: JsonSchema): JsonSchema {
  delete json.$schema;
  delete json.$id;
  return json;
}

/** A reference if the schema has a name, or if it is a list or a choice of such. */
export function jsonSchemaOf(schema: z.core.$ZodType, names: ReadonlyMap<object, string>): JsonSchema {
  const name = names.get(schema);
  if (name) return { $ref: SCHEMAS_PATH + name };
  if (schema instanceof z.ZodArray) return { type: 'array', items: jsonSchemaOf(schema.element, names) };
  if (schema instanceof z.ZodUnion) return { anyOf: schema.options.map((option) => jsonSchemaOf(option, names)) };
  return withoutHeading(z.toJSONSchema(schema, conversion(names)));
}

/** The named schemas, which refer to each other. */
export function componentsOf(names: ReadonlyMap<z.ZodType, string>): Record<string, JsonSchema> {
  const registry = z.registry<{ id: string }>();
  for (const [schema, id] of names) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { ...conversion(names), uri: (id) => SCHEMAS_PATH + id });
  return Object.fromEntries(Object.entries(schemas).map(([name, json]) => [name, withoutHeading(json)]));
}
