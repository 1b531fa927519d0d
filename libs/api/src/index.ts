export { ApiError, grpcStatusOf, indexNotFound, isErrorCode, type Problem, problemOf } from './errors.js';
export {
  checkIndexName,
  describeIndex,
  type Failure,
  type IndexDefinition,
  type IndexDescription,
  type IndexStatus,
  parseIndexDefinition,
} from './indexes.js';
export type { FailedJob, JobsStatus, RetryResponse } from './jobs.js';
export {
  parseSearchParameters,
  parseSearchRequest,
  type SearchHit,
  type SearchInput,
  type SearchRequest,
  type SearchResponse,
} from './search.js';
export {
  type BulkResponse,
  parseWriteParameters,
  refuseParameters,
  type Rejection,
  type WriteOptions,
  type WriteResponse,
} from './writes.js';
export { describeAsMessage, PROTO_FILES, PROTO_FOLDER } from './protos.js';
export { parseJson } from './parse-request.js';
