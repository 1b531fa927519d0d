import type { DeleteOperation } from '@skerry/engine/internal';
import { deletesIn, type Manifest, type StoredIndex } from '@skerry/store';

const READS_AT_ONCE = 16;

/** The deletes that have overtaken earlier batches. The log still has them, since the watermark has not passed them. */
export class LaterDeletes {
  /** Every late commit needs them again, and so does every attempt at one. */
  readonly #known = new Map<number, readonly DeleteOperation[]>();

  constructor(private readonly log: StoredIndex['log']) {}

  /** Those that `base` has applied from batches after this one. */
  async after(earliest: number, base: Manifest): Promise<DeleteOperation[]> {
    for (const sequence of this.#known.keys()) if (sequence <= base.watermark) this.#known.delete(sequence);
    const sequences = base.deleting.filter((sequence) => sequence > earliest);
    const unread = sequences.filter((sequence) => !this.#known.has(sequence));
    for (let start = 0; start < unread.length; start += READS_AT_ONCE) {
      await Promise.all(unread.slice(start, start + READS_AT_ONCE).map((sequence) => this.#read(sequence)));
    }
    return sequences.flatMap((sequence) => this.#known.get(sequence)!);
  }

  async #read(sequence: number): Promise<void> {
    const batch = await this.log.read(sequence);
    if (!batch) throw this.log.missing(sequence);
    this.#known.set(sequence, deletesIn(batch));
  }
}
