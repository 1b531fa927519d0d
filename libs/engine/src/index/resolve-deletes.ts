import { TermScan } from '../codec/term-scan.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { kernels } from '../kernels/kernels.js';
import { ID_FIELD } from '../schema/field.js';
import type { Deletions } from '../segment/deletions.js';
import type { Leaf } from '../segment/leaf.js';
import { LeafEdit } from './leaf-edit.js';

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

/** About how many ids can be stepped over for the price of looking one up. */
const STEPS_PER_LOOKUP = 4;

/**
 * Leaves at most one live document for each id: the one with the highest version, unless a delete is as new.
 * Children live and die with their parent. Of two with one version, the one that came first stays. So changes may be applied in any order, and twice.
 */
export function resolveDeletes({ live, added = [], deletes = [], remembered = [] }: Changes): ResolvedDeletes {
  const liveEdits = live.map((leaf, index) => new LeafEdit(leaf, index));
  const addedEdits = added.map((leaf, index) => new LeafEdit(leaf, live.length + index));

  // Every step judges by the leaves as they were given, so the steps do not depend on each other.
  addedEdits.forEach((edit, index) => replaceCopies(edit, [...liveEdits, ...addedEdits.slice(0, index)]));
  applyDeletes(liveEdits, deletes);
  applyDeletes(addedEdits, [...remembered, ...deletes]);
  return { live: liveEdits.map((edit) => edit.changed), added: addedEdits.map((edit) => edit.changed) };
}

/** One version of a document. */
interface Copy {
  readonly edit: LeafEdit;
  readonly doc: number;
}

/**
 * Settles the ids that a segment has twice, or shares with one of the others. An id that is new, as nearly all are in
 * an import, costs one probe of each other segment's filter, and no string.
 */
function replaceCopies(edit: LeafEdit, others: readonly LeafEdit[]): void {
  const { segment } = edit.leaf;
  const ids = segment.field(ID_FIELD)!.dictionary!;
  const copiesIn = (holder: LeafEdit, id: string): Copy[] =>
    holder.leaf.segment.findId(id).map((doc) => ({ edit: holder, doc }));

  const hashes = new GrowableBuffer();
  const scan = new TermScan(segment.file, ids.entry, false);
  try {
    while (scan.next()) {
      hashes.pushInt64(kernels.hashId(scan.name, scan.nameLength));
      if (ids.entry.count < segment.maxDoc && scan.docFreq > 1) keepNewest(copiesIn(edit, scan.text));
    }
    for (const other of others) {
      for (const ordinal of other.leaf.segment.idFilter.sift(hashes)) {
        const id = ids.termAt(ordinal);
        const theirs = copiesIn(other, id);
        if (theirs.length > 0) keepNewest([...theirs, ...copiesIn(edit, id)]);
      }
    }
  } finally {
    scan.release();
    hashes.release();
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
    if (deletedUpTo.size * STEPS_PER_LOOKUP < segment.maxDoc) {
      for (const [id, version] of deletedUpTo) for (const doc of segment.findId(id)) apply(doc, version);
    } else {
      for (const [id, doc] of segment.ids()) apply(doc, deletedUpTo.get(id));
    }
  }
}
