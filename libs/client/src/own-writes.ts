import type { IndexStatus } from '@skerry/api';
import { hasCode } from './error.js';
import type { CallOptions, ReadOptions } from './options.js';

interface Index {
  readonly name: string;
  status(options?: CallOptions): Promise<IndexStatus>;
}

/** A client's last write to each index, which its reads wait for. */
export class OwnWrites {
  readonly #sequences = new Map<string, number>();

  constructor(private readonly isReadByDefault: boolean) {}

  note(index: string, sequence: number): void {
    if (sequence > (this.#sequences.get(index) ?? 0)) this.#sequences.set(index, sequence);
  }

  forget(index: string): void {
    this.#sequences.delete(index);
  }

  /** Runs `read` with the sequence that it has to wait for, if there is one. */
  async seenBy<T>(read: (sequence?: number) => Promise<T>, index: Index, options: ReadOptions = {}): Promise<T> {
    const sequence = (options.readOwnWrites ?? this.isReadByDefault) ? this.#sequences.get(index.name) : undefined;
    try {
      return await read(sequence);
    } catch (error) {
      if (hasCode(error, 'index-not-found')) this.forget(index.name);
      if (sequence === undefined || !hasCode(error, 'timeout')) throw error;
      // An index that someone has dropped and made again counts from 1, and the write will never come.
      const now = await index.status(options);
      if (now.pending !== 0 || now.sequence >= sequence) throw error;
      this.forget(index.name);
      return read(now.sequence);
    }
  }
}
