/** What a protocol knows of whoever waits for an answer. */
export interface Caller {
  /** Names the request in logs, on peers too. */
  readonly requestId: string;
  /** When the caller stops waiting, in epoch milliseconds. */
  readonly deadline?: number;
  /** Aborts, with an `ApiError`, when the caller has gone. */
  readonly signal?: AbortSignal;
}
