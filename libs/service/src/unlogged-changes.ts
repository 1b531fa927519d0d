/**
 * Changes that this process has seen and not yet put in the log. The store cannot know of them, yet an index's
 * `pending` must not read 0 while a folder is still being scanned.
 */
export class UnloggedChanges {
  private readonly sources: ((index: string) => number)[] = [];

  track(countIn: (index: string) => number): void {
    this.sources.push(countIn);
  }

  count(index: string): number {
    return this.sources.reduce((sum, countIn) => sum + countIn(index), 0);
  }
}
