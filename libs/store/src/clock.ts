import { randomBytes } from 'node:crypto';

/** The protocol's only source of time and chance, so that a simulation can supply both. Safety depends on neither. */
export interface Clock {
  /** Milliseconds since the epoch. */
  now(): number;
  /** Calls back after a delay, unless the returned function is called first. */
  after(ms: number, callback: () => void): () => void;
  /** 32 hexadecimal digits that no one else has. */
  token(): string;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  after(ms, callback) {
    const timer = setTimeout(callback, ms);
    return () => clearTimeout(timer);
  },
  token: () => randomBytes(16).toString('hex'),
};

/** The signal ends it early, without an error. */
export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = (): void => {
      cancel();
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const cancel = clock.after(ms, wake);
    signal?.addEventListener('abort', wake);
  });
}
