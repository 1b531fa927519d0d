export { IndexClient, SkerryClient, SkerryError };
export type {
  AbsentFolder,
  AnalyzeRequest,
  AnalyzeResponse,
  BulkResponse,
  CallOptions,
  ChangeOptions,
  ClientOptions,
  CsvOptions,
  DeleteByQueryRequest,
  Explanation,
  FacetCount,
  FacetTotals,
  FailedJob,
  Failure,
  FailuresOptions,
  FieldValue,
  FoldersStatus,
  ImportOptions,
  IndexDefinition,
  IndexDescription,
  IndexStatus,
  JobsStatus,
  KeyMatches,
  MatchesRequest,
  MatchesResponse,
  MergeResponse,
  Passage,
  PatternMatch,
  ReadOptions,
  RejectedDocument,
  RejectedLine,
  RetryResponse,
  SearchGroup,
  SearchHit,
  SearchRequest,
  SearchResponse,
  SkerryErrorCode,
  SnapshotDescription,
  SuggestRequest,
  SuggestResponse,
  Suggestion,
  UpsertOptions,
  UpsertResult,
  WriteOptions,
  WriteResponse,
};
interface AbsentFolder {
  readonly path: string;
  readonly files: number;
}
type AnalyzeRequest = {
  text: string;
  field?: string | undefined;
  analyzer?: unknown;
  search?: boolean | undefined;
  language?: string | undefined;
};
interface AnalyzeResponse {
  readonly tokens: readonly {
    readonly term: string;
    readonly position: number;
    readonly start: number;
    readonly end: number;
    readonly positionLength?: number;
    readonly payload?: number;
  }[];
}
type Body = string | Uint8Array | Blob | AsyncIterable<Uint8Array | string>;
interface BulkResponse extends WriteResponse {
  readonly accepted: number;
  readonly rejected: readonly RejectedLine[];
  readonly rejectedOmitted?: number;
  readonly notices?: readonly string[];
}
interface CallOptions {
  readonly signal?: AbortSignal;
  readonly timeoutMs?: number;
  readonly retries?: number;
}
interface ChangeOptions extends CallOptions {
  readonly resend?: boolean;
}
interface ClientOptions extends Omit<ReadOptions & ChangeOptions, 'signal'> {
  readonly url?: string | URL;
  readonly apiKey?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly ca?: string | readonly string[];
  readonly fetch?: typeof fetch;
}
interface CsvOptions {
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
  readonly dates?: DateOrder;
  readonly header?: number;
}
declare const DATE_ORDERS: readonly ['dmy', 'mdy', 'ymd'];
type DateOrder = (typeof DATE_ORDERS)[number];
declare const DECIMAL_MARKS: readonly ['point', 'comma'];
type DecimalMark = (typeof DECIMAL_MARKS)[number];
type DeleteByQueryRequest = {
  query: string | object;
  syntax?: 'lucene' | 'simple' | undefined;
  operator?: 'and' | 'or' | undefined;
};
type ErrorCode = keyof typeof STATUSES;
interface Explanation {
  readonly value: number;
  readonly description: string;
  readonly details: readonly Explanation[];
}
interface FacetCount {
  readonly value: FieldValue;
  readonly count: number;
}
interface FacetTotals {
  readonly total: number;
  readonly labelCount?: number;
}
interface FailedJob {
  readonly type: string;
  readonly index?: string;
  readonly sequence?: number;
  readonly shard?: number;
  readonly error: string;
}
interface Failure {
  readonly id: string;
  readonly reason: string;
  readonly detail: string;
}
interface FailuresOptions extends ReadOptions {
  readonly limit?: number;
  readonly after?: string;
  readonly id?: string;
}
type FieldValue = string | number | bigint | boolean;
interface FoldersStatus {
  readonly folders: readonly string[];
  readonly absent: readonly AbsentFolder[];
}
interface ImportOptions extends Omit<WriteOptions, 'resend'>, CsvOptions {
  readonly format?: 'json' | 'json-lines' | 'csv';
  readonly charset?: string;
}
declare class IndexClient<Document extends object = Record<string, unknown>> {
  #private;
  readonly name: string;
  define(definition?: IndexDefinition, options?: ChangeOptions): Promise<IndexDescription>;
  drop(options?: ChangeOptions): Promise<void>;
  status(options?: CallOptions): Promise<IndexStatus>;
  upsert(documents: Source<Document>, options?: UpsertOptions): Promise<UpsertResult>;
  import(contents: Body, options?: ImportOptions): Promise<BulkResponse>;
  delete(id: string, options?: WriteOptions): Promise<WriteResponse>;
  deleteByQuery(request: string | DeleteByQueryRequest, options?: WriteOptions): Promise<WriteResponse>;
  get(
    id: string,
    options?: ReadOptions,
  ): Promise<
    | (Document & {
        id: string;
      })
    | undefined
  >;
  search(request?: string | SearchRequest, options?: ReadOptions): Promise<SearchResponse<Document>>;
  pages(request?: string | SearchRequest, options?: ReadOptions): AsyncGenerator<SearchResponse<Document>>;
  hits(request?: string | SearchRequest, options?: ReadOptions): AsyncGenerator<SearchHit<Document>>;
  suggest(request: string | SuggestRequest, options?: ReadOptions): Promise<SuggestResponse>;
  analyze(request: AnalyzeRequest, options?: CallOptions): Promise<AnalyzeResponse>;
  failures(options?: FailuresOptions): Promise<Failure[]>;
  matches(request: MatchesRequest, options?: CallOptions): Promise<MatchesResponse>;
  merge(
    request?: {
      readonly maxSegments?: number;
    },
    options?: ReadOptions,
  ): Promise<MergeResponse>;
  createSnapshot(
    name: string,
    options?: ReadOptions &
      ChangeOptions & {
        readonly generation?: number;
      },
  ): Promise<SnapshotDescription>;
  releaseSnapshot(name: string, options?: ChangeOptions): Promise<void>;
}
type IndexDefinition = {
  fields?:
    | {
        [k: string]: {
          type: 'boolean' | 'date' | 'double' | 'geo' | 'keyword' | 'long' | 'stored' | 'text';
          analyzer?: unknown;
          searchAnalyzer?: unknown;
          languageField?: string | undefined;
          positionGap?: number | undefined;
          positions?: boolean | undefined;
          norms?: boolean | undefined;
          binary?: boolean | undefined;
          resolution?: 'day' | 'hour' | 'millisecond' | 'minute' | 'month' | 'second' | 'year' | undefined;
          stored?: boolean | undefined;
          lazy?: boolean | undefined;
          similarity?:
            | {
                type: 'bm25' | 'classic';
                k1?: number | undefined;
                b?: number | undefined;
              }
            | undefined;
        };
      }
    | undefined;
  defaultFields?: string[] | undefined;
  operator?: 'and' | 'or' | undefined;
  strict?: boolean | undefined;
  indexSort?:
    | readonly (
        | string
        | {
            field: string;
            reverse?: boolean | undefined;
            missing?: 'first' | 'last' | undefined;
            selector?: 'max' | 'min' | undefined;
          }
      )[]
    | undefined;
  shards?: number | undefined;
};
interface IndexDescription extends Required<Omit<IndexDefinition, 'indexSort'>> {
  readonly indexSort?: IndexDefinition['indexSort'];
  readonly name: string;
}
interface IndexStatus extends IndexDescription {
  readonly documents: number;
  readonly generation: number;
  readonly sequence: number;
  readonly pending?: number;
  readonly lagMs: number;
  readonly snapshots?: readonly SnapshotDescription[];
}
interface JobsStatus {
  readonly waiting: number;
  readonly active: number;
  readonly failed: readonly FailedJob[];
}
interface KeyMatches {
  readonly key: string;
  readonly files: readonly {
    readonly id: string;
    readonly matches: readonly PatternMatch[];
  }[];
}
type MatchesRequest = (
  | {
      readonly key: string;
    }
  | {
      readonly contains: string;
    }
) & {
  readonly limit?: number;
  readonly cursor?: string;
};
interface MatchesResponse {
  readonly generation: number;
  readonly cursor?: string;
  readonly keys: readonly KeyMatches[];
}
interface MergeResponse {
  readonly generation: number;
  readonly segments: number;
}
interface Passage {
  readonly value: number;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly marks: readonly {
    start: number;
    end: number;
    term: string;
    clause: number;
  }[];
}
interface PatternMatch {
  readonly pattern: number;
  readonly offset: number;
  readonly match: string;
  readonly captures: readonly string[];
}
interface ReadOptions extends CallOptions {
  readonly readOwnWrites?: boolean;
}
interface RejectedDocument {
  readonly position: number;
  readonly detail: string;
}
interface RejectedLine {
  readonly line: number;
  readonly detail: string;
}
interface RetryResponse {
  readonly retried: number;
}
interface SearchGroup<Document = Record<string, unknown>> {
  readonly value: string | null;
  readonly total: number;
  readonly hits: readonly SearchHit<Document>[];
}
interface SearchHit<Document = Record<string, unknown>> {
  readonly id: string;
  readonly score?: number;
  readonly document: Document;
  readonly highlights?: Readonly<Record<string, readonly string[]>>;
  readonly passages?: Readonly<Record<string, readonly Passage[]>>;
  readonly sort?: readonly (FieldValue | null)[];
  readonly virtual?: Readonly<Record<string, number | null>>;
  readonly children?: {
    readonly total: number;
    readonly hits: readonly SearchHit<Document>[];
  };
  readonly explanation?: Explanation;
}
type SearchRequest = {
  syntax?: 'lucene' | 'simple' | undefined;
  operator?: 'and' | 'or' | undefined;
  minSequence?: number | undefined;
  generation?: number | undefined;
  snapshot?: string | undefined;
  query?: string | object | undefined;
  filter?: string | object | undefined;
  prefixLast?: boolean | undefined;
  limit?: number | undefined;
  count?: boolean | undefined;
  return?: string[] | undefined;
  highlight?:
    | boolean
    | (
        | string
        | {
            field: string;
            maxSnippets?: number | undefined;
            snippetLength?: number | undefined;
            whole?: boolean | undefined;
            offsets?: boolean | undefined;
            query?: string | object | undefined;
          }
      )[]
    | undefined;
  sort?:
    | (
        | string
        | {
            field?: string | undefined;
            expression?: string | undefined;
            reverse?: boolean | undefined;
            missing?: 'first' | 'last' | undefined;
            selector?: 'max' | 'min' | 'middleMax' | 'middleMin' | undefined;
            locale?: string | undefined;
            origin?:
              | {
                  lat: number;
                  lon: number;
                }
              | undefined;
          }
      )[]
    | undefined;
  scores?: boolean | undefined;
  virtualFields?: Record<string, string> | undefined;
  facets?:
    | Record<
        string,
        {
          field?: string | undefined;
          sideways?: boolean | undefined;
          limit?: number | undefined;
          order?: 'count' | 'label' | undefined;
          after?: string | number | bigint | boolean | undefined;
          minCount?: number | undefined;
          labels?: (string | number | bigint | boolean)[] | undefined;
          path?: string[] | undefined;
          separator?: string | undefined;
          countLabels?: boolean | undefined;
          ranges?:
            | {
                gt?: string | number | bigint | undefined;
                gte?: string | number | bigint | undefined;
                lt?: string | number | bigint | undefined;
                lte?: string | number | bigint | undefined;
                label: string;
              }[]
            | undefined;
          expression?: string | undefined;
        }
      >
    | undefined;
  drillDown?:
    | {
        field: string;
        value?: string | number | bigint | boolean | undefined;
        path?: string[] | undefined;
        separator?: string | undefined;
        range?:
          | {
              gt?: string | number | bigint | undefined;
              gte?: string | number | bigint | undefined;
              lt?: string | number | bigint | undefined;
              lte?: string | number | bigint | undefined;
            }
          | undefined;
        query?: string | object | undefined;
      }[]
    | undefined;
  group?:
    | {
        field: string;
        sort?:
          | (
              | string
              | {
                  field?: string | undefined;
                  expression?: string | undefined;
                  reverse?: boolean | undefined;
                  missing?: 'first' | 'last' | undefined;
                  selector?: 'max' | 'min' | 'middleMax' | 'middleMin' | undefined;
                  locale?: string | undefined;
                  origin?:
                    | {
                        lat: number;
                        lon: number;
                      }
                    | undefined;
                }
            )[]
          | undefined;
        limit?: number | undefined;
        offset?: number | undefined;
        hitLimit?: number | undefined;
        hitOffset?: number | undefined;
        countGroups?: boolean | undefined;
      }
    | undefined;
  children?:
    | {
        limit?: number | undefined;
        sort?:
          | (
              | string
              | {
                  field?: string | undefined;
                  expression?: string | undefined;
                  reverse?: boolean | undefined;
                  missing?: 'first' | 'last' | undefined;
                  selector?: 'max' | 'min' | 'middleMax' | 'middleMin' | undefined;
                  locale?: string | undefined;
                  origin?:
                    | {
                        lat: number;
                        lon: number;
                      }
                    | undefined;
                }
            )[]
          | undefined;
      }
    | undefined;
  cursor?: string | undefined;
  explain?: boolean | undefined;
  allowPartial?: boolean | undefined;
};
interface SearchResponse<Document = Record<string, unknown>> {
  readonly generation: number;
  readonly total: number;
  readonly totalExact: boolean;
  readonly tookMs: number;
  readonly cursor?: string;
  readonly missingShards?: readonly number[];
  readonly hits: readonly SearchHit<Document>[];
  readonly facets?: Readonly<Record<string, readonly FacetCount[]>>;
  readonly facetTotals?: Readonly<Record<string, FacetTotals>>;
  readonly groups?: readonly SearchGroup<Document>[];
  readonly groupCount?: number;
}
declare class SkerryClient {
  #private;
  constructor(options?: ClientOptions);
  get url(): string;
  index<Document extends object = Record<string, unknown>>(name: string): IndexClient<Document>;
  indexes(options?: CallOptions): Promise<IndexStatus[]>;
  folders(options?: CallOptions): Promise<FoldersStatus>;
  forgetFolder(path: string, options?: ChangeOptions): Promise<AbsentFolder>;
  jobs(options?: CallOptions): Promise<JobsStatus>;
  retryJobs(options?: CallOptions): Promise<RetryResponse>;
}
declare class SkerryError extends Error {
  readonly code: SkerryErrorCode;
  readonly name = 'SkerryError';
  readonly status?: number;
  readonly position?: number;
  readonly requestId?: string;
  readonly retryAfterMs?: number;
  mayHaveWritten: boolean;
  written?: UpsertResult;
  constructor(code: SkerryErrorCode, message: string, details?: SkerryErrorDetails);
}
type SkerryErrorCode = ErrorCode | 'unreachable' | 'no-answer' | 'bad-answer';
interface SkerryErrorDetails {
  readonly status?: number;
  readonly position?: number;
  readonly requestId?: string;
  readonly retryAfterMs?: number;
  readonly mayHaveWritten?: boolean;
  readonly cause?: unknown;
}
interface SnapshotDescription {
  readonly name: string;
  readonly generation: number;
}
type Source<Item> = Iterable<Item> | AsyncIterable<Item>;
declare const STATUSES: {
  readonly 'invalid-request': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'invalid-json': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'limit-exceeded': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'query-syntax': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'invalid-query': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'too-complex': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'invalid-cursor': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'invalid-schema': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'invalid-document': readonly [400, 'INVALID_ARGUMENT'];
  readonly 'invalid-argument': readonly [400, 'INVALID_ARGUMENT'];
  readonly unauthorized: readonly [401, 'UNAUTHENTICATED'];
  readonly forbidden: readonly [403, 'PERMISSION_DENIED'];
  readonly 'route-not-found': readonly [404, 'UNIMPLEMENTED'];
  readonly 'service-not-found': readonly [404, 'NOT_FOUND'];
  readonly 'index-not-found': readonly [404, 'NOT_FOUND'];
  readonly 'document-not-found': readonly [404, 'NOT_FOUND'];
  readonly 'snapshot-not-found': readonly [404, 'NOT_FOUND'];
  readonly 'client-timeout': readonly [408, 'DEADLINE_EXCEEDED'];
  readonly 'generation-gone': readonly [410, 'FAILED_PRECONDITION'];
  readonly 'too-large': readonly [413, 'RESOURCE_EXHAUSTED'];
  readonly 'unsupported-media-type': readonly [415, 'INVALID_ARGUMENT'];
  readonly overloaded: readonly [429, 'RESOURCE_EXHAUSTED'];
  readonly cancelled: readonly [499, 'CANCELLED'];
  readonly internal: readonly [500, 'INTERNAL'];
  readonly 'corrupt-index': readonly [500, 'DATA_LOSS'];
  readonly 'unsupported-format': readonly [500, 'INTERNAL'];
  readonly 'corrupt-object': readonly [500, 'DATA_LOSS'];
  readonly unavailable: readonly [503, 'UNAVAILABLE'];
  readonly 'shard-unavailable': readonly [503, 'UNAVAILABLE'];
  readonly 'upload-expired': readonly [503, 'UNAVAILABLE'];
  readonly timeout: readonly [504, 'DEADLINE_EXCEEDED'];
};
interface Suggestion {
  readonly text: string;
  readonly highlight: string;
  readonly weight: number;
  readonly id?: string;
}
type SuggestRequest = {
  text: string;
  minSequence?: number | undefined;
  generation?: number | undefined;
  snapshot?: string | undefined;
  type?: 'spelling' | 'values' | 'words' | undefined;
  field?: string | undefined;
  limit?: number | undefined;
  filter?: string | object | undefined;
  syntax?: 'lucene' | 'simple' | undefined;
  operator?: 'and' | 'or' | undefined;
  match?: 'fuzzy' | 'infix' | 'prefix' | undefined;
  weight?: string | undefined;
  virtualFields?: Record<string, string> | undefined;
  maxEdits?: number | undefined;
  prefixLength?: number | undefined;
  transpositions?: boolean | undefined;
  exactFirst?: boolean | undefined;
};
interface SuggestResponse {
  readonly generation: number;
  readonly suggestions: readonly Suggestion[];
}
interface UpsertOptions extends WriteOptions {
  readonly batchSize?: number;
  readonly batchMs?: number;
  readonly onProgress?: (result: UpsertResult) => void;
}
interface UpsertResult {
  readonly sequence: number;
  readonly accepted: number;
  readonly rejected: readonly RejectedDocument[];
  readonly rejectedCount: number;
  readonly notices: readonly string[];
}
interface WriteOptions extends ChangeOptions {
  readonly wait?: boolean;
}
interface WriteResponse {
  readonly sequence: number;
}
