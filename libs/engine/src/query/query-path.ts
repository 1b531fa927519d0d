import { EngineError } from '../errors.js';

/** Errors that say where they are already. */
const placed = new WeakSet<EngineError>();

/** Makes an error from `check` name a place in a request, such as `query.must[1].field`. The innermost place wins. */
export function at<T>(path: string, check: () => T): T {
  try {
    return check();
  } catch (cause) {
    if (!(cause instanceof EngineError) || placed.has(cause)) throw cause;
    const error = new EngineError(cause.code, `At ${path}: ${cause.message}`, { position: cause.position, cause });
    placed.add(error);
    throw error;
  }
}
