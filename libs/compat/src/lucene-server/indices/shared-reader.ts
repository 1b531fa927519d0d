import type { IndexReader, Searchable, SearchPool } from '@skerry/engine';

/** A reader that is open on the search threads. It closes once its owner and every user have let go. */
export class SharedReader {
  #holders = 1;

  private constructor(
    readonly reader: IndexReader,
    readonly searcher: Searchable,
  ) {}

  /** Takes over the reader. */
  static async open(pool: SearchPool, reader: IndexReader): Promise<SharedReader> {
    try {
      return new SharedReader(reader, await pool.open(reader));
    } catch (error) {
      reader.close();
      throw error;
    }
  }

  /** It stays open until `work` has ended. */
  async use<T>(work: () => T | Promise<T>): Promise<T> {
    this.#holders++;
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  release(): void {
    if (--this.#holders > 0) return;
    this.reader.close();
    void this.searcher.close();
  }
}
