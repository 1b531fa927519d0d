export type Source<Item> = Iterable<Item> | AsyncIterable<Item>;

export interface BatchLimits {
  /** In UTF-16 units. A batch ends with the line that reaches it. */
  readonly size: number;
  /** How long a line may wait for others. */
  readonly waitMs: number;
}

/**
 * Gathers a source's items into batches of lines. The source is read while a batch is being sent, but only until the
 * next one is full, so a slow server slows the source, and at most two batches are in memory.
 */
export class Batches<Item> {
  #lines: string[] = [];
  #length = 0;
  #isDue = false;
  #isClosed = false;
  /** Set once the source has ended, well or badly. */
  #end?: { readonly error?: unknown };
  #timer?: ReturnType<typeof setTimeout>;
  #wakeTaker = () => {};
  #wakeReader = () => {};

  constructor(
    source: Source<Item>,
    private readonly lineOf: (item: Item) => string,
    private readonly limits: BatchLimits,
  ) {
    const finish = (end: { error?: unknown }) => {
      this.#end = end;
      this.#wakeTaker();
    };
    this.#read(source).then(
      () => finish({}),
      (error: unknown) => finish({ error }),
    );
  }

  /** The next batch, or undefined after the last. If the source failed, what it gave until then comes first. */
  async take(): Promise<string[] | undefined> {
    if (!this.#isDue && !this.#end && !this.#isClosed) await new Promise<void>((wake) => (this.#wakeTaker = wake));
    if (this.#isClosed) return undefined;
    const lines = this.#lines;
    if (lines.length === 0 && this.#end && 'error' in this.#end) throw this.#end.error;
    clearTimeout(this.#timer);
    this.#lines = [];
    this.#length = 0;
    this.#isDue = false;
    this.#wakeReader();
    return lines.length > 0 ? lines : undefined;
  }

  /** Stops reading, and lets the source clean up. */
  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#wakeReader();
    this.#wakeTaker();
  }

  async #read(source: Source<Item>): Promise<void> {
    for await (const item of source) {
      if (this.#isClosed) return;
      const line = this.lineOf(item);
      if (this.#lines.push(line) === 1) this.#timer = setTimeout(() => this.#fallDue(), this.limits.waitMs);
      this.#length += line.length + 1;
      if (this.#length < this.limits.size) continue;
      this.#fallDue();
      await new Promise<void>((wake) => (this.#wakeReader = wake));
      if (this.#isClosed) return;
    }
  }

  #fallDue(): void {
    this.#isDue = true;
    this.#wakeTaker();
  }
}
