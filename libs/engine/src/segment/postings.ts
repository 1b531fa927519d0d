import type { TermInfo } from '../codec/term-block.js';
import type { TermDictionary } from '../codec/term-dictionary.js';
import { CURSOR_BYTES } from '../codec/term-scan.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { docsOf } from './segment.js';

export interface SegmentPosting {
  readonly doc: number;
  readonly freq: number;
  readonly positions: number[];
}

/** A cursor must be opened anew after the caller has had its turn, so postings are read this many at a time. */
const POSTINGS_AT_ONCE = 128;

const cursor = heap.allocate(CURSOR_BYTES);
const positions = new GrowableBuffer();

/** A term's postings in doc order, deleted docs included. It holds no kernel memory between steps. */
export function* readPostings(dictionary: TermDictionary, term: TermInfo): Generator<SegmentPosting, void> {
  dictionary.openBriefly(cursor, term, true);
  const docs = docsOf(cursor, term.docFreq);
  const read = !dictionary.isText ? ofKeyword : dictionary.entry.positions === false ? withoutPositions : withPositions;
  for (let from = 0; from < docs.length; from += POSTINGS_AT_ONCE) {
    if (from > 0) dictionary.openBriefly(cursor, term, true);
    yield* docs.slice(from, from + POSTINGS_AT_ONCE).map(read);
  }
}

const ofKeyword = (doc: number): SegmentPosting => ({ doc, freq: 1, positions: [] });

const withoutPositions = (doc: number): SegmentPosting => ({ doc, freq: kernels.termFreq(cursor, doc), positions: [] });

function withPositions(doc: number): SegmentPosting {
  const found = positionsOf(cursor, doc);
  return { doc, freq: found.length, positions: found };
}

/** For a cursor that was opened with positions. Empty if the doc lacks the term. */
export function positionsOf(termCursor: number, doc: number): number[] {
  const count = kernels.termFreq(termCursor, doc);
  if (count === 0) return [];
  const start = positions.reserve(count * 4) >> 2;
  kernels.listPositions(termCursor, doc, start << 2);
  const found = [];
  for (let i = 0; i < count; i++) found.push(heap.i32[start + i]);
  return found;
}
