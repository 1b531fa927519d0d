/** Every error code that skerry answers with, and its HTTP status. Codes are stable: callers branch on them. */
const STATUS_OF = {
  'invalid-request': 400,
  'invalid-json': 400,
  'not-supported': 400,
  'limit-exceeded': 400,
  'query-syntax': 400,
  'invalid-query': 400,
  'too-complex': 400,
  'invalid-cursor': 400,
  'invalid-schema': 400,
  'invalid-document': 400,
  'invalid-argument': 400,
  unauthorized: 401,
  forbidden: 403,
  'route-not-found': 404,
  'index-not-found': 404,
  'document-not-found': 404,
  'generation-gone': 410,
  'too-large': 413,
  'unsupported-media-type': 415,
  overloaded: 429,
  internal: 500,
  'corrupt-index': 500,
  'unsupported-format': 500,
  'corrupt-object': 500,
  unavailable: 503,
  'upload-expired': 503,
  timeout: 504,
} as const;

export type ErrorCode = keyof typeof STATUS_OF;

/** The body of an `application/problem+json` answer (RFC 9457). */
export interface Problem {
  readonly status: number;
  readonly code: ErrorCode;
  readonly detail: string;
  /** For `query-syntax`: where parsing stopped, in UTF-16 units from the start of the query. */
  readonly position?: number;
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

function isErrorCode(code: unknown): code is ErrorCode {
  return typeof code === 'string' && Object.hasOwn(STATUS_OF, code);
}

/**
 * What to tell the caller about `error`. Errors are known by their `code` and not by their class, because the engine
 * and the store do not import this library, and because classes do not survive the trip from a worker thread.
 */
export function problemOf(error: unknown): Problem {
  if (!(error instanceof Error && 'code' in error && isErrorCode(error.code))) {
    return { status: STATUS_OF.internal, code: 'internal', detail: 'The server failed. Its log has the cause.' };
  }
  const position = 'position' in error && typeof error.position === 'number' ? error.position : undefined;
  return { status: STATUS_OF[error.code], code: error.code, detail: error.message, position };
}

export function indexNotFound(name: string): ApiError {
  return new ApiError('index-not-found', `There is no index named ${JSON.stringify(name)}.`);
}
