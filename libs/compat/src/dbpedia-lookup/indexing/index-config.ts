import { ApiError } from '@skerry/api';
import { parseYaml } from '@skerry/service/startup';
import { z } from 'zod';
import { checkConfig, fieldType, keys, listOf, oneOf, text } from '../config-values.js';
import type { FieldType } from '../field-types.js';
import { withValues } from './values-clause.js';

const NAME = 'the "config" part';

const variable = text.regex(
  /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*$/u,
  'must be the name of a SPARQL variable, without "?"',
);

const configPart = keys({
  version: z.unknown().optional(),
  indexPath: z.unknown().optional(),
  tdbPath: z.unknown().optional(),
  databasePath: z.unknown().optional(),
  indexMode: oneOf(['INDEX_IN_MEMORY', 'BUILD_AND_INDEX_ON_DISK', 'INDEX_ON_DISK', 'INDEX_SPARQL_ENDPOINT']),
  dataPath: text.optional(),
  collectionUri: text.optional(),
  sparqlEndpoint: text.optional(),
  indexFields: listOf(
    keys({
      fieldName: variable.refine((name) => name !== 'id', 'cannot be "id", which "documentVariable" fills'),
      documentVariable: variable,
      query: text,
      type: fieldType.optional(),
    }),
  ),
});

export interface IndexField {
  readonly name: string;
  readonly documentVariable: string;
  /** With the request's values in it. */
  readonly query: string;
  readonly type: FieldType;
}

export interface IndexPlan {
  readonly source: { readonly kind: 'files' | 'collection' | 'endpoint'; readonly location: string };
  readonly fields: readonly IndexField[];
}

export interface RunRequest {
  readonly config: Buffer;
  readonly values?: string;
}

export interface PlanOptions {
  /** Those of the server's `lookupFields`. */
  readonly types: ReadonlyMap<string, FieldType>;
  readonly maxQueryBytes: number;
  readonly maxRequestBytes: number;
}

const wrong = (problem: string) => new ApiError('invalid-request', `In ${NAME}: ${problem}.`);

function sourceOf(config: z.output<typeof configPart>): IndexPlan['source'] {
  const { indexMode, dataPath, collectionUri, sparqlEndpoint } = config;
  if (indexMode === 'INDEX_ON_DISK') {
    const remedy = 'Export it with tdb2.tdbdump and use "dataPath", or serve it with Fuseki and use "sparqlEndpoint"';
    throw wrong(`INDEX_ON_DISK is not supported, because Jena's on-disk stores (TDB2) cannot be read. ${remedy}`);
  }
  if (indexMode === 'INDEX_SPARQL_ENDPOINT') {
    if (sparqlEndpoint === undefined) throw wrong(`${indexMode} needs "sparqlEndpoint"`);
    return { kind: 'endpoint', location: sparqlEndpoint };
  }
  if (collectionUri !== undefined) return { kind: 'collection', location: collectionUri };
  if (dataPath === undefined) throw wrong(`${indexMode} needs "dataPath" or "collectionUri"`);
  return { kind: 'files', location: dataPath };
}

function typeOf(own: FieldType | undefined, configured: FieldType = 'text'): FieldType {
  // Upstream takes a field's analyzer from the server's config alone.
  return own === 'ngram' && configured !== 'ngram' ? 'text' : (own ?? configured);
}

export function planRun({ config, values }: RunRequest, options: PlanOptions): IndexPlan {
  const given = checkConfig(configPart, parseYaml(config, 'The "config" part'), NAME);
  const source = sourceOf(given);
  const { types, maxQueryBytes, maxRequestBytes } = options;
  const fields = given.indexFields.map(({ fieldName: name, documentVariable, query, type }) => {
    if (Buffer.byteLength(query) > maxQueryBytes) {
      throw new ApiError(
        'limit-exceeded',
        `The query of "${name}" is over ${maxQueryBytes} bytes (--max-query-bytes).`,
      );
    }
    const filled = withValues(query, documentVariable, values, maxRequestBytes);
    return { name, documentVariable, query: filled, type: typeOf(type, types.get(name)) };
  });
  const typesHere = new Map(fields.map(({ name, type }) => [name, type]));
  const clash = fields.find(({ name, type }) => typesHere.get(name) !== type);
  if (clash) throw wrong(`"${clash.name}" has two types, ${clash.type} and ${typesHere.get(clash.name)}`);
  return { source, fields };
}
