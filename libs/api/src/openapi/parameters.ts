import { z } from 'zod';
import { booleanParameter, integerParameter, listParameter } from '../query-string.js';
import { type JsonSchema, jsonSchemaOf } from './json-schema.js';
import type { Operation } from './operations.js';

export interface Parameter {
  readonly name: string;
  readonly in: 'path' | 'query';
  readonly required?: true;
  readonly description?: string;
  readonly explode?: false;
  readonly schema: JsonSchema;
}

const IN_PATHS: Readonly<Record<string, string>> = {
  index: "The index's name. The one for the folders is `files`.",
  id: "The document's id.",
  name: "The snapshot's name.",
};

const LIST: JsonSchema = { type: 'array', items: { type: 'string' } };

/** To zod each of these is text, and OpenAPI wants the type that the text spells. */
const SPELLED = new Map<z.core.$ZodType, JsonSchema>([
  [booleanParameter, { type: 'boolean' }],
  [integerParameter, { type: 'integer', minimum: 0 }],
  [listParameter, LIST],
]);

function spelledBy(schema: z.core.$ZodType): JsonSchema | undefined {
  if (SPELLED.has(schema)) return SPELLED.get(schema);
  if (schema instanceof z.ZodDefault) return { ...spelledBy(schema.unwrap()), default: schema.def.defaultValue };
  if (schema instanceof z.ZodOptional) return spelledBy(schema.unwrap());
  if (schema instanceof z.ZodPipe) return spelledBy(schema.in);
  // A list of one may be `true`.
  return schema instanceof z.ZodUnion && schema.options.includes(listParameter) ? LIST : undefined;
}

function inQuery(name: string, parameter: z.ZodType | undefined, key: z.ZodType | undefined): Parameter[] {
  const own = parameter && spelledBy(parameter);
  const { type, enum: choices, default: fallback } = jsonSchemaOf((key ?? parameter)!, new Map());
  if (!own && ![type].flat().includes('string')) return [];
  const schema = own?.type === 'array' ? own : { type: 'string' as const, enum: choices, default: fallback, ...own };
  const description = parameter?.description ?? key?.description;
  return [{ name, in: 'query', description, explode: own?.type === 'array' ? false : undefined, schema }];
}

export function parametersOf({ route, parameters, spelling }: Operation): Parameter[] {
  const inPath = [...route.matchAll(/\{(\w+)\}/g)].map(([, name = '']): Parameter => {
    return { name, in: 'path', required: true, description: IN_PATHS[name], schema: { type: 'string' } };
  });
  const [own, keys] = [parameters, spelling].map((object) => (object?.shape ?? {}) as Record<string, z.ZodType>);
  const names = new Set([...(own?.q ? ['q'] : []), ...Object.keys({ ...keys, ...own })]);
  return [...inPath, ...[...names].flatMap((name) => inQuery(name, own?.[name], keys?.[name]))];
}
