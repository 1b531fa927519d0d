import { Deletions } from '../segment/deletions.js';
import type { Leaf } from '../segment/leaf.js';

/** Deletes from a leaf by copying its bitmap at the first change, since searchers may be reading the old one. */
export class LeafEdit {
  changed: Deletions | undefined;

  constructor(
    readonly leaf: Leaf,
    /** Lower for a leaf that came earlier. */
    readonly order: number,
  ) {}

  /** A parent takes its children with it, or they would pass to the next parent. */
  delete(doc: number): void {
    const { segment, deletions } = this.leaf;
    if ((this.changed ?? deletions)?.has(doc)) return;
    this.changed ??= deletions?.clone() ?? new Deletions(segment.maxDoc);
    for (let member = segment.blockStart(doc); member <= doc; member++) this.changed.add(member);
  }
}
