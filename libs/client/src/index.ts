export { SkerryClient } from './client.js';
export { SkerryError, type SkerryErrorCode } from './error.js';
export { type ImportOptions, IndexClient, type MatchesInput } from './index-client.js';
export type { CallOptions, ChangeOptions, ClientOptions, ReadOptions, WriteOptions } from './options.js';
export type { RejectedDocument, UpsertOptions, UpsertResult } from './upsert.js';
export type {
  AbsentFolder,
  AnalyzeRequest,
  AnalyzeResponse,
  BulkResponse,
  DeleteByQueryRequest,
  Explanation,
  FacetCount,
  FailedJob,
  Failure,
  FieldValue,
  FoldersStatus,
  IndexDefinition,
  IndexDescription,
  IndexStatus,
  JobsStatus,
  MatchesResponse,
  MergeResponse,
  Passage,
  RetryResponse,
  SearchGroup,
  SearchHit,
  SearchInput,
  SearchResponse,
  SnapshotDescription,
  SuggestInput,
  Suggestion,
  SuggestResponse,
  WriteResponse,
} from '@skerry/api';
