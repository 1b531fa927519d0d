import { SkerryError } from './error.js';

export const DEFAULT_RETRIES = 5;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;
/** A caller would sooner hear of a longer outage than wait it out unawares. */
const LONGEST_RETRY_AFTER_MS = 60_000;

/** Too many requests, a gateway that found no server, and a server that is not ready. */
const PASSING_STATUSES = new Set<number | undefined>([429, 502, 503]);

function mayPass({ code, status, retryAfterMs = 0 }: SkerryError): boolean {
  if (retryAfterMs > LONGEST_RETRY_AFTER_MS) return false;
  // skerry's own 504 is a search that is too slow, or a write that is stored. Neither gains from another try.
  const isGatewayTimeout = code === 'bad-answer' && status === 504;
  return code === 'unreachable' || code === 'no-answer' || isGatewayTimeout || PASSING_STATUSES.has(status);
}

function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal?.addEventListener('abort', end);
  });
}

interface RetryPolicy {
  readonly retries: number;
  /** Whether an attempt that may have taken effect can be repeated. */
  readonly isRepeatable: boolean;
  readonly signal?: AbortSignal;
}

export async function withRetries<T>(attempt: () => Promise<T>, policy: RetryPolicy): Promise<T> {
  let mayHaveWritten = false;
  for (let failures = 0; ; failures++) {
    policy.signal?.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof SkerryError)) throw error;
      mayHaveWritten = error.mayHaveWritten ||= mayHaveWritten;
      if (failures >= policy.retries || !mayPass(error) || (mayHaveWritten && !policy.isRepeatable)) throw error;
      // By chance, so that clients that failed together do not come back together.
      const backOff = Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS) * (0.5 + Math.random() / 2);
      await pause((error.retryAfterMs ?? 0) + backOff, policy.signal);
    }
  }
}
