export {
  ApiError,
  BrokenWrite,
  type ErrorCode,
  grpcStatusOf,
  indexNotFound,
  isErrorCode,
  type Problem,
  problemOf,
} from './errors.js';
export {
  checkIndexName,
  describeIndex,
  type Failure,
  type FailuresOptions,
  type IndexDefinition,
  type IndexDescription,
  type IndexStatus,
  parseFailuresParameters,
  parseIndexDefinition,
  parseReadParameters,
  type ReadOptions,
} from './indexes.js';
export type { FailedJob, JobsStatus, RetryResponse } from './jobs.js';
export { parseSearchParameters, parseSearchRequest, type SearchRequest, type CheckedSearchRequest } from './search.js';
export type * from './search-response.js';
export {
  parseSuggestParameters,
  parseSuggestRequest,
  type SuggestRequest,
  type Suggestion,
  type CheckedSuggestRequest,
  type SuggestResponse,
} from './suggest.js';
export { type AnalyzeRequest, type AnalyzeResponse, parseAnalyzeRequest } from './analyze.js';
export * from './upkeep.js';
export {
  type BulkResponse,
  parseWriteParameters,
  refuseParameters,
  type RejectedLine,
  type WriteOptions,
  type WriteResponse,
} from './writes.js';
export { describeAsMessage, PROTO_FILES, PROTO_FOLDER, withJsonFields } from './protos.js';
export { exactJson, parseJson } from './exact-json.js';
export { decodePlainData, encodePlainData } from './plain-data.js';
export {
  type CsvOptions,
  DATE_ORDERS,
  type DateOrder,
  DECIMAL_MARKS,
  type DecimalMark,
  parseBulkParameters,
} from './csv.js';
export { type AbsentFolder, type FoldersStatus, parseForgetRequest } from './folders.js';
export {
  type KeyMatches,
  type PatternMatch,
  type CheckedMatchesRequest,
  type MatchesResponse,
  parseMatchesParameters,
} from './patterns.js';
export { withSettingName } from './setting-names.js';
