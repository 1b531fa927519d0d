export type StoreErrorCode =
  | 'index-not-found'
  | 'generation-gone'
  | 'corrupt-object'
  | 'unsupported-format'
  | 'unsafe-store'
  | 'upload-expired'
  | 'unavailable';

/** Every error that the store raises on purpose. `code` is stable; `message` names the cause. */
export class StoreError extends Error {
  override readonly name = 'StoreError';

  constructor(
    readonly code: StoreErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function isStoreError(error: unknown, code: StoreErrorCode): boolean {
  return error instanceof StoreError && error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isDiskFull(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT'].includes(systemCode(error) ?? '') || (error instanceof Error && isDiskFull(error.cause));
}

/** The code of a failed system call, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
