import { z } from 'zod';
import { ApiError } from './errors.js';
import { parseRequest } from './parse-request.js';

const fieldDefinition = z.strictObject({
  type: z.enum(['text', 'keyword', 'long', 'double', 'date', 'boolean', 'geo', 'stored']),
  // A name or a chain. The engine checks it.
  analyzer: z.unknown().optional(),
  searchAnalyzer: z.unknown().optional(),
  languageField: z.string().optional(),
  positionGap: z.number().optional(),
  positions: z.boolean().optional(),
  norms: z.boolean().optional(),
  binary: z.boolean().optional(),
  resolution: z.enum(['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond']).optional(),
  stored: z.boolean().optional(),
  lazy: z.boolean().optional(),
});

const indexSortKey = z.strictObject({
  field: z.string(),
  reverse: z.boolean().optional(),
  missing: z.enum(['first', 'last']).optional(),
  selector: z.enum(['min', 'max']).optional(),
});

const indexDefinition = z.strictObject({
  fields: z.record(z.string(), fieldDefinition).optional(),
  defaultFields: z.array(z.string()).optional(),
  operator: z.enum(['and', 'or']).optional(),
  strict: z.boolean().optional(),
  indexSort: z
    .array(z.union([z.string(), indexSortKey]))
    .readonly()
    .optional(),
  shards: z.int().positive().optional(),
});

/** What `PUT /v1/indexes/{index}` takes. */
export type IndexDefinition = z.output<typeof indexDefinition>;

/** An index's whole schema. */
export interface IndexDescription extends Required<Omit<IndexDefinition, 'indexSort'>> {
  readonly indexSort?: IndexDefinition['indexSort'];
  readonly name: string;
}

export interface IndexStatus extends IndexDescription {
  /** Live documents. */
  readonly documents: number;
  readonly generation: number;
  /** Every write up to this one is searchable. */
  readonly sequence: number;
  /** Changes that were seen and are not yet searchable. Absent while the store cannot be reached. */
  readonly pending?: number;
}

/** A document or a file that could not be indexed in full. */
export interface Failure {
  readonly id: string;
  readonly reason: string;
  readonly detail: string;
}

const MAX_NAME_LENGTH = 255;

/** Any text may name an index, since names never become paths. This is checked when one may be created. */
export function checkIndexName(name: string): void {
  if (name === '' || name.length > MAX_NAME_LENGTH) {
    throw new ApiError('invalid-request', `The name of an index must have from 1 to ${MAX_NAME_LENGTH} characters.`);
  }
}

export function parseIndexDefinition(body: unknown): IndexDefinition {
  const definition = parseRequest(indexDefinition, body);
  if (definition.fields === undefined) return definition;
  // zod drops a key named __proto__ from a record unseen, but here it is a field name like any other.
  const sent = Object.entries((body as { fields: object }).fields);
  const fields = Object.fromEntries(sent.map(([name, field]) => [name, parseRequest(fieldDefinition, field)]));
  return { ...definition, fields };
}

/** The parts of a catalogue entry that callers see, stated by shape since this library imports no other. */
interface CatalogEntry {
  readonly name: string;
  readonly shards: number;
  readonly schema: {
    readonly defaultFields: readonly string[];
    toJSON(): Partial<Pick<IndexDescription, 'fields' | 'indexSort'>> & Pick<IndexDescription, 'operator' | 'strict'>;
  };
}

export function describeIndex({ name, shards, schema }: CatalogEntry): IndexDescription {
  const { fields = {}, operator, strict, indexSort } = schema.toJSON();
  return {
    name,
    fields,
    defaultFields: [...schema.defaultFields],
    operator,
    strict,
    ...(indexSort && { indexSort }),
    shards,
  };
}
