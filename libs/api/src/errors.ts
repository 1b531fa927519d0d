import { withSettingName } from './setting-names.js';

/** Every error code that skerry answers with, with its HTTP and gRPC statuses. Codes are stable: callers branch on them. */
const STATUSES = {
  'invalid-request': [400, 'INVALID_ARGUMENT'],
  'invalid-json': [400, 'INVALID_ARGUMENT'],
  'limit-exceeded': [400, 'INVALID_ARGUMENT'],
  'query-syntax': [400, 'INVALID_ARGUMENT'],
  'invalid-query': [400, 'INVALID_ARGUMENT'],
  'too-complex': [400, 'INVALID_ARGUMENT'],
  'invalid-cursor': [400, 'INVALID_ARGUMENT'],
  'invalid-schema': [400, 'INVALID_ARGUMENT'],
  'invalid-document': [400, 'INVALID_ARGUMENT'],
  'invalid-argument': [400, 'INVALID_ARGUMENT'],
  unauthorized: [401, 'UNAUTHENTICATED'],
  forbidden: [403, 'PERMISSION_DENIED'],
  'route-not-found': [404, 'UNIMPLEMENTED'],
  'service-not-found': [404, 'NOT_FOUND'],
  'index-not-found': [404, 'NOT_FOUND'],
  'document-not-found': [404, 'NOT_FOUND'],
  'snapshot-not-found': [404, 'NOT_FOUND'],
  'client-timeout': [408, 'DEADLINE_EXCEEDED'],
  'generation-gone': [410, 'FAILED_PRECONDITION'],
  'too-large': [413, 'RESOURCE_EXHAUSTED'],
  'unsupported-media-type': [415, 'INVALID_ARGUMENT'],
  overloaded: [429, 'RESOURCE_EXHAUSTED'],
  cancelled: [499, 'CANCELLED'],
  internal: [500, 'INTERNAL'],
  'corrupt-index': [500, 'DATA_LOSS'],
  'unsupported-format': [500, 'INTERNAL'],
  'corrupt-object': [500, 'DATA_LOSS'],
  unavailable: [503, 'UNAVAILABLE'],
  'shard-unavailable': [503, 'UNAVAILABLE'],
  'upload-expired': [503, 'UNAVAILABLE'],
  timeout: [504, 'DEADLINE_EXCEEDED'],
} as const;

export type ErrorCode = keyof typeof STATUSES;

export const ERROR_CODES = Object.keys(STATUSES) as ErrorCode[];

/** The body of an `application/problem+json` answer (RFC 9457). */
export interface Problem {
  readonly status: number;
  readonly code: ErrorCode;
  readonly detail: string;
  /** For `query-syntax`: where parsing stopped, in UTF-16 units from the start of the query. */
  readonly position?: number;
  /** For a bulk write that broke off: how many of its first documents were kept. Absent if none was. */
  readonly accepted?: number;
}

/** A refusal whose message is meant for the caller. */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly code: ErrorCode,
    detail: string,
    readonly position?: number,
  ) {
    super(detail);
  }
}

/** The end of a bulk write whose first documents are in the log. */
export class BrokenWrite extends ApiError {
  constructor(
    cause: ApiError,
    readonly accepted: number,
  ) {
    super(cause.code, `${cause.message} The first ${accepted} documents were kept.`);
  }
}

export function isErrorCode(code: unknown): code is ErrorCode {
  return typeof code === 'string' && Object.hasOwn(STATUSES, code);
}

/**
 * What to tell the caller about `error`. Errors are known by their `code` and not by their class, because the engine
 * and the store do not import this library, and because classes do not survive the trip from a worker thread.
 */
export function problemOf(error: unknown): Problem {
  if (!(error instanceof Error && 'code' in error && isErrorCode(error.code))) {
    return { status: STATUSES.internal[0], code: 'internal', detail: 'The server failed. Its log has the cause.' };
  }
  const position = 'position' in error && typeof error.position === 'number' ? error.position : undefined;
  const accepted = error instanceof BrokenWrite ? error.accepted : undefined;
  return {
    status: STATUSES[error.code][0],
    code: error.code,
    detail: withSettingName(error.message),
    position,
    accepted,
  };
}

/** The name of the gRPC status that goes with a code. */
export function grpcStatusOf(code: ErrorCode): (typeof STATUSES)[ErrorCode][1] {
  return STATUSES[code][1];
}

export function indexNotFound(name: string): ApiError {
  return new ApiError('index-not-found', `There is no index named ${JSON.stringify(name)}.`);
}
