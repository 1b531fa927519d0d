import { Deletions } from '../segment/deletions.js';
import type { Leaf } from '../segment/leaf.js';

/** Deletes the documents with this id whose version is at most this one. */
export interface DeleteOperation {
  readonly id: string;
  readonly version: number;
}

export interface Changes {
  /** Segments that are already resolved among themselves. */
  readonly live: readonly Leaf[];
  readonly added?: readonly Leaf[];
  readonly deletes?: readonly DeleteOperation[];
  /** Deletes that `live` has had already. They still apply to an older document that arrives late. */
  readonly remembered?: readonly DeleteOperation[];
}

/** For each given leaf, all its deletions in a new bitmap, or `undefined` if they did not change. */
export interface ResolvedDeletes {
  readonly live: (Deletions | undefined)[];
  readonly added: (Deletions | undefined)[];
}

/** Looking one id up costs about as much as stepping over this many in order. */
const STEPS_PER_LOOKUP = 8;

/**
 * Leaves at most one live document for each id: the one with the highest version, unless a delete is as new.
 * Of two with one version, the one that came first stays. So changes may be applied in any order, and twice.
 */
export function resolveDeletes({ live, added = [], deletes = [], remembered = [] }: Changes): ResolvedDeletes {
  const liveEdits = live.map((leaf) => new LeafEdit(leaf));
  const addedEdits = added.map((leaf) => new LeafEdit(leaf));

  const newest = newestById(addedEdits);
  for (const { id, version } of [...remembered, ...deletes]) {
    const copy = newest.get(id);
    if (copy && versionOf(copy) <= version) copy.edit.delete(copy.doc);
  }

  const deletedUpTo = new Map<string, number>();
  for (const { id, version } of deletes) deletedUpTo.set(id, Math.max(version, deletedUpTo.get(id) ?? version));

  for (const edit of liveEdits) {
    edit.forEachLive(newest, (doc, rival) => {
      if (versionOf(rival) > versionOf({ edit, doc })) edit.delete(doc);
      else rival.edit.delete(rival.doc);
    });
    edit.forEachLive(deletedUpTo, (doc, version) => {
      if (versionOf({ edit, doc }) <= version) edit.delete(doc);
    });
  }
  return { live: liveEdits.map((edit) => edit.changed), added: addedEdits.map((edit) => edit.changed) };
}

/** One version of a document. The version itself is read only when two copies meet, which is rare in an import. */
interface Copy {
  readonly edit: LeafEdit;
  readonly doc: number;
}

const versionOf = ({ edit, doc }: Copy): number => edit.leaf.segment.versionOf(doc);

/** Finds each id's newest copy, and deletes the others. */
function newestById(edits: readonly LeafEdit[]): Map<string, Copy> {
  const newest = new Map<string, Copy>();
  for (const edit of edits) {
    for (const [id, doc] of edit.leaf.segment.ids()) {
      if (edit.leaf.deletions?.has(doc)) continue;
      const copy = { edit, doc };
      const rival = newest.get(id);
      if (rival && versionOf(rival) >= versionOf(copy)) {
        edit.delete(doc);
      } else {
        rival?.edit.delete(rival.doc);
        newest.set(id, copy);
      }
    }
  }
  return newest;
}

/** Deletes from a leaf by copying its bitmap at the first change, since searchers may be reading the old one. */
class LeafEdit {
  changed: Deletions | undefined;

  constructor(readonly leaf: Leaf) {}

  delete(doc: number): void {
    this.changed ??= this.leaf.deletions?.clone() ?? new Deletions(this.leaf.segment.maxDoc);
    this.changed.add(doc);
  }

  /** Visits the documents that were live before this edit and whose id is a key of `byId`. */
  forEachLive<T>(byId: ReadonlyMap<string, T>, visit: (doc: number, value: T) => void): void {
    const { segment, deletions } = this.leaf;
    if (byId.size * STEPS_PER_LOOKUP < segment.maxDoc) {
      for (const [id, value] of byId) {
        for (const doc of segment.findId(id)) if (!deletions?.has(doc)) visit(doc, value);
      }
    } else if (byId.size > 0) {
      for (const [id, doc] of segment.ids()) {
        const value = byId.get(id);
        if (value !== undefined && !deletions?.has(doc)) visit(doc, value);
      }
    }
  }
}
