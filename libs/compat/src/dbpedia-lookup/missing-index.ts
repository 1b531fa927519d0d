import { problemOf } from '@skerry/api';

/** For `catch`. There is no index before the first run or after a clear, and that is no error. */
export function ignoreMissingIndex(error: unknown): undefined {
  if (problemOf(error).code !== 'index-not-found') throw error;
  return undefined;
}
