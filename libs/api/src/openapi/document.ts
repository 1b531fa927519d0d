// The REST API as OpenAPI, made from the schemas that check its requests.
import type { z } from 'zod';
import { analyzeRequest } from '../analyze.js';
import { fieldDefinition, indexDefinition } from '../indexes.js';
import * as options from '../search-options.js';
import { searchRequest } from '../search.js';
import { suggestRequest } from '../suggest.js';
import { deleteByQueryRequest } from '../upkeep.js';
import * as answers from './answers.js';
import { componentsOf, type JsonSchema, jsonSchemaOf } from './json-schema.js';
import { type Operation, OPERATIONS } from './operations.js';
import { type Parameter, parametersOf } from './parameters.js';
import * as searchAnswers from './search-answers.js';

export type { JsonSchema, Parameter };

type Content = Record<string, { readonly schema: JsonSchema; readonly example?: unknown }>;

export interface OpenApiOperation {
  readonly operationId: string;
  readonly tags: readonly [string];
  readonly summary: string;
  readonly description?: string;
  readonly security: readonly Record<string, []>[];
  readonly parameters: readonly Parameter[];
  readonly requestBody?: { readonly required: true; readonly content: Content };
  readonly responses: {
    readonly 200: { readonly description: string; readonly content: Content };
    readonly default: { readonly $ref: string };
  };
}

/** Programs that are generated from the document name their types after these. */
const NAMED: Readonly<Record<string, z.ZodType>> = {
  SearchRequest: searchRequest,
  SortKey: options.sortKey,
  FacetRequest: options.facet,
  DrillDown: options.drillDown,
  GroupRequest: options.group,
  HighlightRequest: options.highlightedField,
  FieldValue: options.fieldValue,
  SearchResponse: searchAnswers.searchResponse,
  SearchHit: searchAnswers.searchHit,
  Passage: searchAnswers.passage,
  Explanation: searchAnswers.explanation,
  SuggestRequest: suggestRequest,
  SuggestResponse: answers.suggestResponse,
  AnalyzeRequest: analyzeRequest,
  AnalyzeResponse: answers.analyzeResponse,
  MatchesResponse: answers.matchesResponse,
  PatternMatch: answers.match,
  Document: answers.document,
  DeleteByQueryRequest: deleteByQueryRequest,
  WriteResponse: answers.writeResponse,
  BulkResponse: answers.bulkResponse,
  Failure: answers.failure,
  IndexDefinition: indexDefinition,
  FieldDefinition: fieldDefinition,
  IndexDescription: answers.indexDescription,
  IndexStatus: answers.indexStatus,
  SnapshotDescription: answers.snapshot,
  MergeResponse: answers.mergeResponse,
  FoldersStatus: answers.foldersStatus,
  AbsentFolder: answers.absentFolder,
  JobsStatus: answers.jobsStatus,
  Problem: answers.problem,
};
const NAMES = new Map(Object.entries(NAMED).map(([name, schema]) => [schema, name]));

/** The empty choice is for a server that has no keys. */
const SECURITY: Record<'public' | 'read' | 'full', OpenApiOperation['security']> = {
  public: [],
  read: [{ readKey: [] }, { apiKey: [] }, {}],
  full: [{ apiKey: [] }, {}],
};
const TEXT: JsonSchema = { type: 'string' };

function bodyOf({ body, example, otherBodies = {} }: Operation): OpenApiOperation['requestBody'] {
  if (!body) return undefined;
  const content: Content = { 'application/json': { schema: jsonSchemaOf(body, NAMES), example } };
  for (const [type, text] of Object.entries(otherBodies)) content[type] = { schema: TEXT, example: text };
  return { required: true, content };
}

function describe(operationId: string, tag: string, operation: Operation): OpenApiOperation {
  const { summary, description, access = 'full', answer } = operation;
  const content: Content =
    answer === 'text'
      ? { 'text/plain': { schema: TEXT } }
      : { 'application/json': { schema: jsonSchemaOf(answer, NAMES) } };
  return {
    operationId,
    tags: [tag],
    summary,
    description,
    security: SECURITY[access],
    parameters: parametersOf(operation),
    requestBody: bodyOf(operation),
    responses: { 200: { description: 'Done.', content }, default: { $ref: '#/components/responses/Problem' } },
  };
}

export function openApiDocument() {
  const paths: Record<string, Record<string, OpenApiOperation>> = {};
  for (const [tag, operations] of Object.entries(OPERATIONS)) {
    for (const [id, operation] of Object.entries(operations)) {
      const [method = '', path = ''] = operation.route.split(' ');
      (paths[path] ??= {})[method.toLowerCase()] = describe(id, tag, operation);
    }
  }
  const problem = { 'application/problem+json': { schema: jsonSchemaOf(answers.problem, NAMES) } };
  const bearer = (description: string) => ({ type: 'http', scheme: 'bearer', description });
  return {
    openapi: '3.1.0',
    info: {
      title: 'skerry',
      version: '1',
      description:
        'A write is durable when it is answered. A request with an unknown key is refused, but answers may gain keys. Whole numbers keep all 64 bits.',
      license: { name: 'Apache 2.0', identifier: 'Apache-2.0' },
    },
    servers: [{ url: '.' }],
    tags: Object.keys(OPERATIONS).map((name) => ({ name })),
    paths,
    components: {
      schemas: componentsOf(NAMES),
      responses: { Problem: { description: 'A refusal or a failure.', content: problem } },
      securitySchemes: { apiKey: bearer("The server's `--api-key`."), readKey: bearer("The server's `--read-key`.") },
    },
  };
}

export type OpenApiDocument = ReturnType<typeof openApiDocument>;
