import { ApiError } from '@skerry/api/errors';
import type { Settings } from './settings/definitions.js';

/** So little is bounded by the number of requests, and a small request must get through while large ones fill the room. */
export const UNCOUNTED_BYTES = 64 * 1024;

/** A number of things that may run at once. */
export class Slots {
  taken = 0;

  constructor(
    readonly limit: number,
    private readonly flag: string,
  ) {}

  /** Fails with `overloaded` if none is free. */
  take(): void {
    if (this.tryTake()) return;
    throw new ApiError('overloaded', `${this.limit} requests are running already (${this.flag}). Try again later.`);
  }

  /** False if none is free. */
  tryTake(): boolean {
    if (this.taken >= this.limit) return false;
    this.taken++;
    return true;
  }

  release(count = 1): void {
    this.taken -= count;
  }
}

/** What a process is doing for its callers, over all its ports. */
export class Load {
  readonly requests: Slots;
  /** Those of the requests that have been waited for longer than `--client-timeout-ms`. */
  readonly slowStreams: Slots;
  /** The sum of all holds. */
  heldBytes = 0;
  readonly maxBytes: number;

  constructor({ maxRequests, maxBufferBytes }: Pick<Settings, 'maxRequests' | 'maxBufferBytes'>) {
    this.requests = new Slots(maxRequests, '--max-requests');
    this.slowStreams = new Slots(Math.floor(maxRequests / 2), '--max-requests');
    this.maxBytes = maxBufferBytes;
  }
}

/** The bytes that one caller's body or answer keeps in memory. */
export class Hold {
  private counted = 0;

  constructor(private readonly load: Load) {}

  /**
   * Fails with `overloaded` if growing to `bytes` would fill more than `share` of the room. The only hold is never
   * refused, since trying again could not help it, and other limits bound it.
   */
  set(bytes: number, share = 1): void {
    const { load } = this;
    const counted = Math.max(0, bytes - UNCOUNTED_BYTES);
    const others = load.heldBytes - this.counted;
    if (counted > this.counted && others > 0 && others + counted > load.maxBytes * share) {
      const limit = `${load.maxBytes} bytes (--max-buffer-bytes)`;
      throw new ApiError('overloaded', `Other requests and answers leave too little of ${limit}. Try again later.`);
    }
    this.counted = counted;
    load.heldBytes = others + counted;
  }
}

/** A bulk write keeps a few batches of what it has read. */
const KEPT_BYTES = 16 * 1024 * 1024;
const FIRST_BATCH_BYTES = KEPT_BYTES / 4;

export const keptOfStream = (bytesRead: number): number => Math.min(bytesRead, KEPT_BYTES);

/** A stream that has written nothing yet is the cheaper one to refuse, so it leaves room for those that have. */
export const shareOfStream = (bytesRead: number): number => (bytesRead < FIRST_BATCH_BYTES ? 1 / 2 : 1);

export const silentClient = (timeoutMs: number): ApiError =>
  new ApiError('client-timeout', `Nothing more of the request came for ${timeoutMs} ms (--client-timeout-ms).`);

export function slowClient(timeoutMs: number, isStream: boolean): ApiError {
  const late = `The request did not arrive whole within ${timeoutMs} ms (--client-timeout-ms)`;
  const crowd = isStream ? ', and slow streams have half of --max-requests already' : '';
  return new ApiError('client-timeout', `${late}${crowd}.`);
}
