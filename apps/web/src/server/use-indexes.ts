import type { IndexStatus, SkerryClient } from '@skerry/client';
import { useEffect, useState } from 'preact/hooks';
import { asError } from './use-answer.js';
import { isKeyProblem } from './problem.js';

const BUSY_POLL_MS = 1000;
const IDLE_POLL_MS = 4000;

export interface Indexes {
  /** As they were last heard of. Absent before the first answer. */
  readonly indexes?: readonly IndexStatus[];
  /** Why the last attempt failed, if it did. */
  readonly error?: Error;
}

/** Follows the server's indexes for as long as the page is in view. */
export function useIndexes(client: SkerryClient): Indexes {
  const [state, setState] = useState<Indexes>({});

  useEffect(() => {
    const ending = new AbortController();
    const { signal } = ending;
    let timer: number | undefined;
    const poll = async () => {
      if (document.hidden) return document.addEventListener('visibilitychange', again, { once: true, signal });
      let isBusy = true;
      try {
        const indexes = await client.indexes({ signal });
        isBusy = indexes.length === 0 || indexes.some(({ pending }) => pending !== 0);
        if (!signal.aborted) setState({ indexes });
      } catch (thrown) {
        if (signal.aborted) return;
        setState(({ indexes }) => ({ indexes, error: asError(thrown) }));
        if (isKeyProblem(thrown)) return;
      }
      if (!signal.aborted) timer = setTimeout(again, isBusy ? BUSY_POLL_MS : IDLE_POLL_MS);
    };
    const again = () => void poll();
    again();
    return () => {
      clearTimeout(timer);
      ending.abort();
    };
  }, [client]);

  return state;
}
