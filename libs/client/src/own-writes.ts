import type { IndexStatus } from '@skerry/api';
import { hasCode } from './error.js';
import type { CallOptions, ReadOptions } from './options.js';
import { DEFAULT_RETRIES } from './retry.js';

interface Index {
  readonly name: string;
  status(options?: CallOptions): Promise<IndexStatus>;
}

interface LastWrite {
  readonly sequence: number;
  /** Whether it is known to be searchable, so that a time-out is the read's own. */
  hasLanded: boolean;
}

/** A client's last write to each index, which its reads wait for. */
export class OwnWrites {
  readonly #writes = new Map<string, LastWrite>();

  constructor(private readonly defaults: ReadOptions) {}

  note(index: string, sequence: number): void {
    if (sequence > (this.#writes.get(index)?.sequence ?? 0)) this.#writes.set(index, { sequence, hasLanded: false });
  }

  forget(index: string): void {
    this.#writes.delete(index);
  }

  /** Runs `read` with the sequence that it has to wait for, if there is one. */
  async seenBy<T>(read: (sequence?: number) => Promise<T>, index: Index, options: ReadOptions = {}): Promise<T> {
    const { readOwnWrites = this.defaults.readOwnWrites ?? true, retries = this.defaults.retries } = options;
    const write = readOwnWrites ? this.#writes.get(index.name) : undefined;
    if (!write) return read();
    for (let waits = 0; ; waits++) {
      try {
        const result = await read(write.sequence);
        write.hasLanded = true;
        return result;
      } catch (error) {
        if (hasCode(error, 'index-not-found')) this.forget(index.name);
        if (!hasCode(error, 'timeout')) throw error;
        const { sequence, pending } = await index.status(options);
        // An index that someone has dropped and made again counts from 1, and the write will never come.
        if (sequence < write.sequence && pending === 0) {
          this.forget(index.name);
          return read(sequence);
        }
        // A server waits only as long as it would search, which after a large write may be too short.
        if (write.hasLanded || waits >= (retries ?? DEFAULT_RETRIES)) throw error;
        write.hasLanded = sequence >= write.sequence;
      }
    }
  }
}
