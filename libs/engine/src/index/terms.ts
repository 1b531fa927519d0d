import { compareCodePoints } from '../codec/term-order.js';
import type { Leaf } from '../segment/leaf.js';
import { readPostings } from '../segment/postings.js';

export interface TermEntry {
  readonly term: string;
  /** How many documents hold it. Deleted ones count until they are merged away. */
  readonly docFreq: number;
}

/** A term in one document. */
export interface Posting {
  readonly place: number;
  readonly doc: number;
  readonly freq: number;
  /** Ascending. A keyword has none, nor has a field with `positions: false` or a `languageField`. */
  readonly positions: readonly number[];
}

/** The field's terms in all the leaves, in order, from the first that is not below `from`. */
export function* termsOf(leaves: readonly Leaf[], field: string, from: string): Generator<TermEntry, void> {
  /** Each leaf's next term and the rest. The least is last. */
  const queue: { head: TermEntry; rest: Iterator<TermEntry, void> }[] = [];
  function advance(rest: Iterator<TermEntry, void> | undefined): void {
    const head = rest?.next().value;
    if (!rest || !head) return;
    const at = queue.findLastIndex((other) => compareCodePoints(other.head.term, head.term) >= 0);
    queue.splice(at + 1, 0, { head, rest });
  }

  for (const { segment } of leaves) advance(segment.field(field)?.dictionary?.termsFrom(from));
  while (queue.length > 0) {
    const { term } = queue[queue.length - 1].head;
    let docFreq = 0;
    while (queue.at(-1)?.head.term === term) {
      const { head, rest } = queue.pop()!;
      docFreq += head.docFreq;
      advance(rest);
    }
    yield { term, docFreq };
  }
}

/** The live documents that hold the term, in index order. */
export function* postingsOf(
  leaves: readonly (Leaf & { readonly place: number })[],
  field: string,
  term: string,
): Generator<Posting, void> {
  for (const { segment, deletions, place } of leaves) {
    const dictionary = segment.field(field)?.dictionary;
    const info = dictionary?.find(term);
    if (!dictionary || !info) continue;
    for (const posting of readPostings(dictionary, info)) if (!deletions?.has(posting.doc)) yield { place, ...posting };
  }
}
