import type { Caller, Settings } from '@skerry/service';

/** A caller whose deadline has been held to the server's own limit. */
export interface TimedCaller extends Caller {
  readonly deadline: number;
}

export function withinTimeout(caller: Caller, { searchTimeoutMs }: Pick<Settings, 'searchTimeoutMs'>): TimedCaller {
  const { requestId, signal, deadline = Infinity } = caller;
  return { requestId, signal, deadline: Math.min(deadline, Date.now() + searchTimeoutMs) };
}
