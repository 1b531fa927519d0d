import { useEffect, useState } from 'preact/hooks';

export interface Answer<T> {
  /** The last value that came. It stays while the next is on its way, and after a failure, so that nothing flickers. */
  readonly value?: T;
  readonly error?: Error;
  /** Whether `value` and `error` are for an earlier question. */
  readonly isPending: boolean;
}

export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** Asks again whenever `question`, as JSON, changes. The earlier request is ended, and its answer is never shown. */
export function useAnswer<T>(question: unknown, ask: (signal: AbortSignal) => Promise<T>, delayMs = 0): Answer<T> {
  const key = JSON.stringify(question);
  const [last, setLast] = useState<{ key?: string; value?: T; error?: Error }>({});

  useEffect(() => {
    const ending = new AbortController();
    const { signal } = ending;
    const run = () =>
      ask(signal).then(
        (value) => signal.aborted || setLast({ key, value }),
        (thrown) => signal.aborted || setLast(({ value }) => ({ key, value, error: asError(thrown) })),
      );
    const timer = setTimeout(() => void run(), last.key === undefined ? 0 : delayMs);
    return () => {
      clearTimeout(timer);
      ending.abort();
    };
  }, [key]);

  return { value: last.value, error: last.error, isPending: last.key !== key };
}
