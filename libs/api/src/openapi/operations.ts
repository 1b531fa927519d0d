import { z } from 'zod';
import { analyzeRequest } from '../analyze.js';
import { bulkParameters } from '../csv.js';
import { forgetRequest } from '../folders.js';
import { failuresParameters, indexDefinition, readParameters } from '../indexes.js';
import { matchesParameters } from '../patterns.js';
import { searchParameters, searchRequest } from '../search.js';
import { suggestParameters, suggestRequest } from '../suggest.js';
import { deleteByQueryRequest, mergeRequest, snapshotRequest } from '../upkeep.js';
import { writeParameters } from '../writes.js';
import * as answers from './answers.js';
import { searchResponse } from './search-answers.js';

export interface Operation {
  /** The method and the path. */
  readonly route: string;
  readonly summary: string;
  readonly description?: string;
  /** Default: the full key. */
  readonly access?: 'public' | 'read';
  readonly parameters?: z.ZodObject;
  /** The request that the parameters stand for. Those of its keys that are text are parameters as they are. */
  readonly spelling?: z.ZodObject;
  readonly body?: z.ZodType;
  /** Other media types that the body may have, each with an example. */
  readonly otherBodies?: Readonly<Record<string, string>>;
  readonly example?: unknown;
  /** `text` is `text/plain`. */
  readonly answer: z.ZodType | 'text';
}

const INDEX = '/v1/indexes/{index}';
const AS_PARAMETERS = 'Takes the keys that are not objects as parameters, with commas in lists.';

/** Every route, by its heading in the reference and then by its `operationId`. */
export const OPERATIONS: Readonly<Record<string, Readonly<Record<string, Operation>>>> = {
  Searching: {
    search: {
      route: `POST ${INDEX}/search`,
      summary: 'Search',
      access: 'read',
      description: "A query is text in Lucene's classic syntax, or a query object.",
      body: searchRequest,
      example: { query: 'search OR index', limit: 3, count: true, highlight: true },
      answer: searchResponse,
    },
    searchByUrl: {
      route: `GET ${INDEX}/search`,
      summary: 'Search from a URL',
      description: AS_PARAMETERS,
      access: 'read',
      parameters: searchParameters,
      spelling: searchRequest,
      answer: searchResponse,
    },
    suggest: {
      route: `POST ${INDEX}/suggest`,
      summary: 'Complete or correct',
      access: 'read',
      body: suggestRequest,
      example: { text: 'sea' },
      answer: answers.suggestResponse,
    },
    suggestByUrl: {
      route: `GET ${INDEX}/suggest`,
      summary: 'Complete from a URL',
      description: AS_PARAMETERS,
      access: 'read',
      parameters: suggestParameters,
      spelling: suggestRequest,
      answer: answers.suggestResponse,
    },
    analyze: {
      route: `POST ${INDEX}/analyze`,
      summary: "Show a text's tokens",
      access: 'read',
      body: analyzeRequest,
      example: { analyzer: 'english', text: 'The Finches' },
      answer: answers.analyzeResponse,
    },
    findMatches: {
      route: `GET ${INDEX}/matches`,
      summary: 'Find matches of patterns',
      access: 'read',
      description: "What the server's `--pattern`s found in the files, by key.",
      parameters: matchesParameters,
      answer: answers.matchesResponse,
    },
  },
  Documents: {
    upsertDocuments: {
      route: `POST ${INDEX}/documents`,
      summary: 'Add or replace documents',
      description:
        'The first write creates the index, and a missing `id` is generated. The body is streamed, and may be gzipped. A bad record is rejected and the others are kept, so check `rejected`.',
      parameters: bulkParameters,
      body: z.union([z.array(answers.document), answers.document]),
      otherBodies: { 'application/x-ndjson': '{"id": "beagle", "year": 1839}\n', 'text/csv': 'id,year\nbeagle,1839\n' },
      example: [{ id: 'origin', title: 'On the Origin of Species', year: 1859 }],
      answer: answers.bulkResponse,
    },
    getDocument: {
      route: `GET ${INDEX}/documents/{id}`,
      summary: 'Get a document',
      description: 'Gives it as it was sent.',
      access: 'read',
      parameters: readParameters,
      answer: answers.document,
    },
    deleteDocument: {
      route: `DELETE ${INDEX}/documents/{id}`,
      summary: 'Delete a document',
      description: 'Succeeds whether or not it exists.',
      parameters: writeParameters,
      answer: answers.writeResponse,
    },
    deleteByQuery: {
      route: `POST ${INDEX}/delete-by-query`,
      summary: 'Delete by query',
      description: 'Deletes the matches among the documents written before it, searchable yet or not.',
      parameters: writeParameters,
      body: deleteByQueryRequest,
      example: { query: 'year:[* TO 1800]' },
      answer: answers.writeResponse,
    },
    listFailures: {
      route: `GET ${INDEX}/failures`,
      summary: 'List what could not be indexed',
      description: 'In the order of the ids.',
      access: 'read',
      parameters: failuresParameters,
      answer: z.array(answers.failure),
    },
  },
  Indexes: {
    listIndexes: {
      route: 'GET /v1/indexes',
      summary: 'List the indexes',
      access: 'read',
      answer: z.array(answers.indexStatus),
    },
    getIndex: {
      route: `GET ${INDEX}`,
      summary: 'Get the schema and state',
      access: 'read',
      answer: answers.indexStatus,
    },
    defineIndex: {
      route: `PUT ${INDEX}`,
      summary: 'Create an index or add fields',
      description: 'A field cannot be changed later.',
      body: indexDefinition,
      example: { fields: { title: { type: 'text', analyzer: 'english' }, year: { type: 'long' } } },
      answer: answers.indexDescription,
    },
    deleteIndex: { route: `DELETE ${INDEX}`, summary: 'Delete an index', answer: answers.deleted },
    merge: {
      route: `POST ${INDEX}/merge`,
      summary: 'Merge segments',
      description: 'Answers when it is done. It suits an index that has stopped changing.',
      body: mergeRequest,
      example: { maxSegments: 1 },
      answer: answers.mergeResponse,
    },
    createSnapshot: {
      route: `PUT ${INDEX}/snapshots/{name}`,
      summary: 'Keep a snapshot',
      description: 'Keeps a generation until it is released. A name that is in use keeps its generation.',
      body: snapshotRequest,
      example: {},
      answer: answers.snapshot,
    },
    releaseSnapshot: {
      route: `DELETE ${INDEX}/snapshots/{name}`,
      summary: 'Release a snapshot',
      answer: answers.deleted,
    },
  },
  Operations: {
    listFolders: { route: 'GET /v1/folders', summary: 'List the folders', answer: answers.foldersStatus },
    forgetFolder: {
      route: 'POST /v1/folders/forget',
      summary: 'Forget an absent folder',
      description: 'Confirms that it is gone, and removes its files from the index.',
      body: forgetRequest,
      example: { path: '/mnt/archive' },
      answer: answers.absentFolder,
    },
    listJobs: { route: 'GET /v1/jobs', summary: 'Show the queue', answer: answers.jobsStatus },
    retryJobs: { route: 'POST /v1/jobs/retry', summary: 'Run failed jobs again', answer: answers.retryResponse },
    health: { route: 'GET /healthz', summary: 'Is it up?', access: 'public', answer: answers.health },
    readiness: {
      route: 'GET /readyz',
      summary: 'Is it ready?',
      description: '503 until the process has opened its indexes.',
      access: 'public',
      answer: answers.health,
    },
    metrics: { route: 'GET /metrics', summary: 'Prometheus metrics', access: 'read', answer: 'text' },
  },
};
