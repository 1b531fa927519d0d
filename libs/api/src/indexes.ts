import { z } from 'zod';
import { ApiError } from './errors.js';
import { parseRequest, recordOf } from './parse-request.js';
import { integerParameter, textParameter } from './query-string.js';
import type { SnapshotDescription } from './upkeep.js';

export const fieldDefinition = z.strictObject({
  type: z.enum(['text', 'keyword', 'long', 'double', 'date', 'boolean', 'geo', 'stored']),
  analyzer: z.unknown().optional().describe('For `text`: a name or a chain. Default: `standard`.'),
  searchAnalyzer: z.unknown().optional().describe('For the words of queries. Default: `analyzer`.'),
  languageField: z
    .string()
    .optional()
    .describe("The field that holds each document's language, which then chooses the analyzer."),
  positionGap: z
    .number()
    .optional()
    .describe('Positions between two values, so that a phrase does not span them. Default: 100.'),
  positions: z.boolean().optional().describe('False makes the index smaller, and phrases an error.'),
  norms: z.boolean().optional().describe('False scores every document as if the field had one word.'),
  binary: z.boolean().optional().describe('Values are bytes, in base64.'),
  resolution: z
    .enum(['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond'])
    .optional()
    .describe('What dates are rounded down to.'),
  stored: z.boolean().optional().describe('False leaves the field out of the stored document.'),
  lazy: z.boolean().optional().describe('Left out of hits unless `return` names it.'),
  similarity: z
    .strictObject({ type: z.enum(['bm25', 'classic']), k1: z.number().optional(), b: z.number().optional() })
    .optional(),
});

const indexSortKey = z.strictObject({
  field: z.string(),
  reverse: z.boolean().optional(),
  missing: z.enum(['first', 'last']).optional(),
  selector: z.enum(['min', 'max']).optional(),
});

export const indexDefinition = z.strictObject({
  fields: recordOf(fieldDefinition).optional(),
  defaultFields: z
    .array(z.string())
    .optional()
    .describe('What bare words search. `title^2` boosts one. Default: every text field.'),
  operator: z.enum(['and', 'or']).optional().describe('Between bare words. Default: `or`.'),
  strict: z.boolean().optional().describe('Reject a document with an unknown field.'),
  indexSort: z
    .array(z.union([z.string(), indexSortKey]))
    .readonly()
    .optional()
    .describe('The order in which documents are kept. Fixed once set.'),
  shards: z.int().positive().optional().describe('Fixed when the index is created. Default: 1.'),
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
  /** How long the answering replica has known of a commit that it does not serve yet. 0 if there is none. */
  readonly lagMs: number;
  /** Absent if there is none. */
  readonly snapshots?: readonly SnapshotDescription[];
}

/** A document or a file that could not be indexed in full. */
export interface Failure {
  readonly id: string;
  readonly reason: string;
  readonly detail: string;
}

export const readParameters = z.strictObject({
  minSequence: integerParameter.optional().describe('Wait until the write with this `sequence` is searchable.'),
});

/** What a read of one document takes. */
export type ReadOptions = z.output<typeof readParameters>;

export const parseReadParameters = (parameters: unknown): ReadOptions => parseRequest(readParameters, parameters);

export const failuresParameters = readParameters.extend({
  limit: integerParameter.optional().describe('The most to give. Default: all.'),
  after: textParameter.optional().describe('The last `id` of the page before.'),
  id: textParameter.optional().describe('Only the failure of this document or file, if it has one.'),
});

export type FailuresOptions = z.output<typeof failuresParameters>;

export const parseFailuresParameters = (parameters: unknown): FailuresOptions =>
  parseRequest(failuresParameters, parameters);

const MAX_NAME_LENGTH = 255;

/** Any text may name an index, since names never become paths. This is checked when one may be created. */
export function checkIndexName(name: string): void {
  if (name === '' || name.length > MAX_NAME_LENGTH) {
    throw new ApiError('invalid-request', `The name of an index must have from 1 to ${MAX_NAME_LENGTH} characters.`);
  }
}

export function parseIndexDefinition(body: unknown): IndexDefinition {
  return parseRequest(indexDefinition, body);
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
