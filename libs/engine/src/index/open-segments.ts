import type { Deletions } from '../segment/deletions.js';
import { Segment } from '../segment/segment.js';
import type { Directory } from './directory.js';
import { segmentFileName } from './file-names.js';
import { RefCounted } from './ref-counted.js';

/** An open segment with its deletions at one point in time. */
export interface NamedLeaf {
  readonly name: string;
  readonly segment: Segment;
  readonly deletions?: Deletions;
}

const byDirectory = new WeakMap<Directory, OpenSegments>();

/** The segments that a directory's readers and its writer have open. Each is open once, and its file is kept. */
export class OpenSegments {
  readonly #byFileName = new RefCounted<string, Segment>((segment) => segment.close());

  private constructor(private readonly directory: Directory) {}

  static of(directory: Directory): OpenSegments {
    const open = byDirectory.get(directory) ?? new OpenSegments(directory);
    byDirectory.set(directory, open);
    return open;
  }

  acquire(name: string): Segment {
    const file = segmentFileName(name);
    return this.#byFileName.acquire(file, () => Segment.open(this.directory.source(file)));
  }

  /** Takes one more hold on leaves that are open. */
  retain(leaves: readonly NamedLeaf[]): void {
    for (const { name } of leaves) this.acquire(name);
  }

  release(leaves: readonly NamedLeaf[]): void {
    for (const { name } of leaves) this.#byFileName.release(segmentFileName(name));
  }

  hasFile(fileName: string): boolean {
    return this.#byFileName.has(fileName);
  }
}
