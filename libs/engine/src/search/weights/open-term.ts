import { CURSOR_BYTES } from '../../codec/term-scan.js';
import { GrowableBuffer } from '../../kernels/growable-buffer.js';
import { heap } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { TermScorer } from '../scorers/term-scorer.js';
import type { LeafContext, LocatedTerm } from '../search-context.js';
import { allocateForLeaf } from '../workspace.js';
import { constantScore, type Bm25 } from './bm25.js';

/** Gives a scorer for the term's docs, which without `bm25` score zero. */
export function openDocs(term: LocatedTerm, leaf: LeafContext, bm25?: Bm25): TermScorer | undefined {
  return term.infos[leaf.index] && open(term, leaf, false, bm25?.forSegment(leaf.segment) ?? constantScore(0));
}

/** Gives a scorer of zeros whose cursor can also read positions. A keyword has none, so it gives nothing. */
export function openPositions(term: LocatedTerm, leaf: LeafContext): TermScorer | undefined {
  const hasPositions = term.infos[leaf.index] && leaf.segment.field(term.field)!.dictionary!.isText;
  return hasPositions ? open(term, leaf, true, constantScore(0)) : undefined;
}

function open(term: LocatedTerm, { segment, index }: LeafContext, withPositions: boolean, bm25: number): TermScorer {
  const info = term.infos[index]!;
  const cursor = allocateForLeaf(CURSOR_BYTES);
  segment.field(term.field)!.dictionary!.openPinned(cursor, info, withPositions);
  return new TermScorer(cursor, bm25, info.docFreq, segment.maxDoc);
}

const positions = new GrowableBuffer();

/** For a scorer from `openPositions`. Empty if the doc lacks the term. */
export function positionsIn({ cursor }: TermScorer, doc: number): number[] {
  const count = kernels.termFreq(cursor, doc);
  if (count === 0) return [];
  const start = positions.reserve(count * 4) >> 2;
  kernels.listPositions(cursor, doc, start << 2);
  const found = [];
  for (let i = 0; i < count; i++) found.push(heap.i32[start + i]);
  return found;
}
