export type EngineErrorCode =
  | 'query-syntax'
  | 'invalid-query'
  | 'too-complex'
  | 'limit-exceeded'
  | 'invalid-schema'
  | 'invalid-document'
  | 'invalid-argument'
  | 'corrupt-index'
  | 'unsupported-format'
  | 'index-not-found'
  | 'index-locked'
  | 'closed'
  | 'timeout';

/** Every error that the engine raises on purpose. `code` is stable; `message` names the cause. */
export class EngineError extends Error {
  override readonly name = 'EngineError';
  /** For `query-syntax`: where parsing stopped, in UTF-16 units from the start of the query. */
  readonly position?: number;

  constructor(
    readonly code: EngineErrorCode,
    message: string,
    options: { position?: number; cause?: unknown } = {},
  ) {
    super(message, 'cause' in options ? { cause: options.cause } : undefined);
    this.position = options.position;
  }
}
