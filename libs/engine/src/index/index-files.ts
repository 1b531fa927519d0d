import { encodeCommit, filesOf, type Commit } from './commit-file.js';
import type { Directory } from './directory.js';
import {
  commitFileName,
  deletionsFileName,
  isIndexFile,
  newestGeneration,
  pendingCommitFileName,
  segmentFileName,
} from './file-names.js';
import { readCommit } from './open-commit.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';
import type { WrittenSegment } from './write-segment.js';

/** A writer's files: takes in new segments, writes commits, and removes what nothing needs. Needs the lock. */
export class IndexFiles {
  readonly #open: OpenSegments;
  /** Complete files. One that a thread is still writing is not among them, and so is safe. */
  readonly #known = new Set<string>();
  #committed = new Set<string>();

  constructor(private readonly directory: Directory) {
    this.#open = OpenSegments.of(directory);
  }

  /** Opens a segment that a thread has written. The caller releases it. */
  async adopt({ name, contents }: WrittenSegment): Promise<NamedLeaf> {
    const file = segmentFileName(name);
    if (contents) await this.directory.write(file, contents);
    this.#known.add(file);
    return { name, segment: this.#open.acquire(name) };
  }

  /** The commit takes effect in one rename, after everything that it names is durable. `leaves` are its segments. */
  async commit(commit: Commit, leaves: readonly NamedLeaf[]): Promise<void> {
    const final = commitFileName(commit.generation);
    const pending = pendingCommitFileName(commit.generation);
    for (const { name, deletions } of leaves) {
      if (!deletions?.count) continue;
      const file = deletionsFileName(name, deletions.count);
      if (!this.#committed.has(file)) await this.directory.write(file, deletions.encode());
    }
    await this.directory.write(pending, encodeCommit(commit));

    const files = filesOf(commit);
    await this.directory.sync([pending, ...files.filter((file) => file !== final && !this.#committed.has(file))]);
    await this.directory.rename(pending, final);
    this.#committed = new Set(files);
    for (const file of files) this.#known.add(file);
  }

  async removeUnused(): Promise<void> {
    const unused = [...this.#known].filter((file) => !this.#committed.has(file) && !this.#open.hasFile(file));
    // A file that cannot be removed now only takes room, and the next call tries again.
    await Promise.allSettled(
      unused.map(async (file) => {
        await this.directory.remove(file);
        this.#known.delete(file);
      }),
    );
  }

  /** Also removes what a crash or an abandoned merge left. No thread may be writing. */
  async sweep(): Promise<void> {
    const files = (await this.directory.list()).filter(isIndexFile);
    // Read again, because a commit that reported a failure may still have taken effect.
    const generation = newestGeneration(files);
    this.#committed = new Set(generation > 0 ? filesOf(await readCommit(this.directory, generation)) : []);
    for (const file of files) this.#known.add(file);
    await this.removeUnused();
  }
}
