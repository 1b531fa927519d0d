import type { Deletions } from '../segment/deletions.js';
import type { Leaf } from '../segment/leaf.js';
import { LeafEdit } from './leaf-edit.js';
import { repeatedIds } from './repeated-ids.js';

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

/** About how many ids can be stepped over for the price of looking one up: as bytes, and as strings. */
const BYTE_STEPS_PER_LOOKUP = 16;
const STRING_STEPS_PER_LOOKUP = 4;

/**
 * Leaves at most one live document for each id: the one with the highest version, unless a delete is as new.
 * Children live and die with their parent. Of two with one version, the one that came first stays. So changes may be applied in any order, and twice.
 */
export function resolveDeletes({ live, added = [], deletes = [], remembered = [] }: Changes): ResolvedDeletes {
  const liveEdits = live.map((leaf, index) => new LeafEdit(leaf, index));
  const addedEdits = added.map((leaf, index) => new LeafEdit(leaf, live.length + index));

  // Every step judges by the leaves as they were given, so the steps do not depend on each other.
  const addedDocs = added.reduce((total, { segment }) => total + segment.maxDoc, 0);
  const isWalked = ({ leaf }: LeafEdit): boolean => leaf.segment.maxDoc <= addedDocs * BYTE_STEPS_PER_LOOKUP;
  const lookedUp = liveEdits.filter((edit) => !isWalked(edit));
  replaceByWalking([...liveEdits.filter(isWalked), ...addedEdits]);
  replaceByLookingUp(addedEdits, lookedUp);
  applyDeletes(liveEdits, deletes);
  applyDeletes(addedEdits, [...remembered, ...deletes]);
  return { live: liveEdits.map((edit) => edit.changed), added: addedEdits.map((edit) => edit.changed) };
}

/** One version of a document. */
interface Copy {
  readonly edit: LeafEdit;
  readonly doc: number;
}

function replaceByWalking(edits: readonly LeafEdit[]): void {
  for (const docs of repeatedIds(edits.map(({ leaf }) => leaf.segment))) {
    keepNewest(docs.map(({ segment, doc }) => ({ edit: edits[segment], doc })));
  }
}

function replaceByLookingUp(added: readonly LeafEdit[], live: readonly LeafEdit[]): void {
  if (live.length === 0) return;
  for (const edit of added) {
    for (const [id, doc] of edit.leaf.segment.ids()) {
      if (edit.leaf.segment.isChild(doc)) continue;
      for (const other of live) {
        for (const otherDoc of other.leaf.segment.findId(id)) {
          keepNewest([
            { edit, doc },
            { edit: other, doc: otherDoc },
          ]);
        }
      }
    }
  }
}

function keepNewest(copies: readonly Copy[]): void {
  const newestFirst = copies
    .filter(({ edit, doc }) => !edit.leaf.deletions?.has(doc) && !edit.leaf.segment.isChild(doc))
    .map(({ edit, doc }) => ({ edit, doc, version: edit.leaf.segment.versionOf(doc) }))
    .sort((a, b) => b.version - a.version || a.edit.order - b.edit.order || a.doc - b.doc);
  for (const { edit, doc } of newestFirst.slice(1)) edit.delete(doc);
}

function applyDeletes(edits: readonly LeafEdit[], deletes: readonly DeleteOperation[]): void {
  if (edits.length === 0) return;
  const deletedUpTo = new Map<string, number>();
  for (const { id, version } of deletes) deletedUpTo.set(id, Math.max(version, deletedUpTo.get(id) ?? version));

  for (const edit of edits) {
    const { segment } = edit.leaf;
    const apply = (doc: number, version: number | undefined): void => {
      if (version !== undefined && segment.versionOf(doc) <= version) edit.delete(doc);
    };
    if (deletedUpTo.size * STRING_STEPS_PER_LOOKUP < segment.maxDoc) {
      for (const [id, version] of deletedUpTo) for (const doc of segment.findId(id)) apply(doc, version);
    } else {
      for (const [id, doc] of segment.ids()) apply(doc, deletedUpTo.get(id));
    }
  }
}
