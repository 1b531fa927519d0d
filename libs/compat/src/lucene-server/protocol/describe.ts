import { z } from 'zod';

export interface Description {
  readonly type: string;
  readonly required?: boolean;
  readonly default?: unknown;
  readonly description?: string;
  readonly parameters?: Readonly<Record<string, Description>>;
  /** The parameters of each class. */
  readonly classes?: Readonly<Record<string, Description>>;
}

interface Notes {
  readonly description?: string;
  readonly type?: string;
  readonly shape?: () => z.ZodType;
}

const classOf = (schema: unknown): string | undefined =>
  schema instanceof z.ZodObject && schema.shape.class instanceof z.ZodLiteral
    ? String(schema.shape.class.value)
    : undefined;

/** What a schema accepts, as plain data. A kind of value that recurs, as a query does, is spelt out once. */
export function describe(schema: z.core.$ZodType, seen = new Set<unknown>()): Description {
  const { description, type, shape } = (z.globalRegistry.get(schema) ?? {}) as Notes;
  const said = description === undefined ? {} : { description };
  if (!shape) return { required: true, ...(type === undefined ? structureOf(schema, seen) : { type }), ...said };
  const inner = shape();
  if (seen.has(inner)) return { required: true, type: `${type}, as above`, ...said };
  const members = describe(inner, seen.add(inner));
  return { ...members, type: type === 'names to' ? `${type} ${members.type}` : String(type), ...said };
}

function structureOf(schema: z.core.$ZodType, seen: Set<unknown>): Description {
  if (schema instanceof z.ZodOptional) return { ...describe(schema.unwrap(), seen), required: false };
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return { ...describe(schema.unwrap(), seen), required: false, default: schema.def.defaultValue };
  }
  if (schema instanceof z.ZodPipe) return describe(schema.in instanceof z.ZodTransform ? schema.out : schema.in, seen);
  if (schema instanceof z.ZodEnum) return { type: schema.options.map((each) => JSON.stringify(each)).join(' | ') };
  if (schema instanceof z.ZodNumber) return { type: schema.format === 'safeint' ? 'integer' : 'number' };
  if (schema instanceof z.ZodArray) {
    const element = describe(schema.element, seen);
    return { ...element, type: `list of (${element.type})` };
  }
  if (schema instanceof z.ZodObject) {
    const members = Object.entries<z.ZodType>(schema.shape).filter(([key]) => key !== 'class' || !classOf(schema));
    const parameters = Object.fromEntries(members.map(([key, member]) => [key, describe(member, seen)]));
    return { type: 'object', parameters };
  }
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const classes = schema.options.map((option) => [classOf(option)!, describe(option, seen)] as const);
    return { type: 'class', classes: Object.fromEntries(classes) };
  }
  if (schema instanceof z.ZodUnion) {
    const options = schema.options.map((option) => describe(option, seen));
    return { ...options.reduce((a, b) => ({ ...a, ...b })), type: options.map(({ type }) => type).join(' or ') };
  }
  return { type: schema._zod.def.type };
}
