import type { ErrorCode } from '@skerry/api';
import type { UpsertResult } from './upsert.js';

/** The API's codes, and three for a request that got no answer from skerry. A later server may add codes. */
export type SkerryErrorCode =
  | ErrorCode
  /** No connection was made, so nothing was sent. */
  | 'unreachable'
  /** The connection broke, or `timeoutMs` passed. */
  | 'no-answer'
  /** Something answered, but not as skerry does: a proxy's error page, or another program. */
  | 'bad-answer';

export interface SkerryErrorDetails {
  readonly status?: number;
  readonly position?: number;
  readonly requestId?: string;
  readonly retryAfterMs?: number;
  readonly mayHaveWritten?: boolean;
  readonly cause?: unknown;
}

/** A request that failed. `code` is stable; `message` names the cause. */
export class SkerryError extends Error {
  override readonly name = 'SkerryError';
  /** The HTTP status, if there was an answer. */
  readonly status?: number;
  /** For `query-syntax`: where parsing stopped, in UTF-16 units from the start of the query. */
  readonly position?: number;
  /** The request's id in the server's log. */
  readonly requestId?: string;
  /** How long the server asked to be left alone. */
  readonly retryAfterMs?: number;
  /** True if the request was a write of which some or all may have taken effect, or still may. */
  mayHaveWritten: boolean;
  /** From `upsert`: what the batches before the failed one achieved. */
  written?: UpsertResult;

  constructor(
    readonly code: SkerryErrorCode,
    message: string,
    details: SkerryErrorDetails = {},
  ) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.status = details.status;
    this.position = details.position;
    this.requestId = details.requestId;
    this.retryAfterMs = details.retryAfterMs;
    this.mayHaveWritten = details.mayHaveWritten ?? false;
  }
}

export const hasCode = (error: unknown, code: SkerryErrorCode): error is SkerryError =>
  error instanceof SkerryError && error.code === code;
