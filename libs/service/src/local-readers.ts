/**
 * The searchers in this process, if any. Services do not import each other, so this is how a write that was asked to
 * wait makes sure that the next search in the same process sees it.
 */
export class LocalReaders {
  private readonly readers: ((index: string) => Promise<void>)[] = [];

  add(catchUp: (index: string) => Promise<void>): void {
    this.readers.push(catchUp);
  }

  /** Resolves once searches here see all that is committed to the index. */
  async catchUp(index: string): Promise<void> {
    await Promise.all(this.readers.map((catchUp) => catchUp(index)));
  }
}
