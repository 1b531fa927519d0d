import type { CommitHistory } from './commit-history.js';
import type { Directory } from './directory.js';
import { isCommitFile, isIndexFile, segmentFileName } from './file-names.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';
import type { WrittenSegment } from './write-segment.js';

/** A writer's files: takes in new ones, and removes those that no commit and no reader needs. Needs the lock. */
export class IndexFiles {
  readonly #open: OpenSegments;
  /** Complete files. One that a thread is still writing is not among them, and so is safe. */
  readonly #known = new Set<string>();

  constructor(
    private readonly directory: Directory,
    private readonly history: CommitHistory,
  ) {
    this.#open = OpenSegments.of(directory);
  }

  /** Opens a segment that a thread has written. The caller releases it. */
  async adopt({ name, contents }: WrittenSegment): Promise<NamedLeaf> {
    const file = segmentFileName(name);
    if (contents) await this.directory.write(file, contents);
    this.#known.add(file);
    return { name, segment: this.#open.acquire(name) };
  }

  track(files: readonly string[]): void {
    for (const file of files) this.#known.add(file);
  }

  async removeUnused(): Promise<void> {
    const needed = this.history.neededFiles();
    const unused = [...this.#known].filter((file) => !needed.has(file) && !this.#open.hasFile(file));
    // Commits go first, so that none is ever listed without its segments.
    if (await this.#remove(unused.filter(isCommitFile)))
      await this.#remove(unused.filter((file) => !isCommitFile(file)));
  }

  /** Also removes what a crash, a rollback or an abandoned merge left. No thread may be writing. */
  async sweep(): Promise<void> {
    await this.history.load();
    this.track((await this.directory.list()).filter(isIndexFile));
    await this.removeUnused();
  }

  /** Tells whether all are gone. A file that cannot be removed now only takes room, and the next call tries again. */
  async #remove(files: readonly string[]): Promise<boolean> {
    const results = await Promise.allSettled(
      files.map(async (file) => {
        await this.directory.remove(file);
        this.#known.delete(file);
      }),
    );
    return results.every(({ status }) => status === 'fulfilled');
  }
}
