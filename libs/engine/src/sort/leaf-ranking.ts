import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { MAX_LONG } from '../schema/column-value.js';
import type { Hit } from '../search/top-hits.js';
import { allocateForLeaf } from '../search/workspace.js';
import type { Segment } from '../segment/segment.js';
import { docSeenFrom, MISSING_LAST, type LeafKey } from './leaf-keys.js';
import type { Sorter } from './sorter.js';

/** Each chunk of a batch tightens the bottom row for the next, which matters most at first. */
const FIRST_CHUNK = 32;
const LARGEST_CHUNK = 1024;

// The layout of `Row` in assembly/collect/top-rows.ts, in 32-bit words.
const SCORE_WORD = 1;
const GROUP_WORD = 2;
const KEY_WORDS = 4;
const TIE_WORD = 2;

const firstKeys = heap.allocate(kernels.KEYS_BYTES.value);
const laterKeys = heap.allocate(kernels.KEYS_BYTES.value);
const candidateBatch = heap.allocate(kernels.BATCH_BYTES.value);
const candidates = heap.allocate(kernels.CANDIDATES_BYTES.value);

export interface HeapBounds {
  /** Only later hits count. */
  readonly after?: Hit;
  /** Only earlier hits count. */
  readonly before?: Hit;
  /** Zeroed room for an integer for each group, if the heap is to hold only the best row of each. */
  readonly places?: number;
}

export interface RankedRow {
  readonly hit: Hit;
  /** The ordinal of its group plus one. */
  readonly group: number;
}

/** Ranks the matches of one leaf in the kernels' heaps. Only one is in use at a time. */
export class LeafRanking implements Disposable {
  readonly keys: readonly LeafKey[];
  private readonly heaps: number[] = [];
  private readonly rowBytes: number;
  /** A row that every doc beats. */
  private readonly lastRow: number;
  private chunk = FIRST_CHUNK;

  constructor(
    private readonly sorter: Sorter,
    private readonly segment: Segment,
    private readonly place: number,
    private readonly isScored = sorter.needsScores,
  ) {
    this.keys = sorter.forLeaf(segment, place);
    this.rowBytes = kernels.rowBytes(this.keys.length);
    this.lastRow = allocateForLeaf(this.rowBytes);
    kernels.setRowKey(this.lastRow, 0, MAX_LONG, MISSING_LAST + 1);
    const rows = allocateForLeaf(LARGEST_CHUNK * this.rowBytes);
    kernels.setCandidates(candidates, this.keys.length, rows, candidateBatch);
  }

  /** It holds at least one row. */
  newHeap(capacity: number, { after, before, places = 0 }: HeapBounds = {}): number {
    const bottom = before ? this.rowOf(before) : this.lastRow;
    const size = Math.max(1, Math.min(capacity, this.segment.maxDoc));
    const top = kernels.newTopRows(this.keys.length, size, after ? this.rowOf(after) : 0, bottom, places);
    heap.refresh();
    this.heaps.push(top);
    return top;
  }

  offer(top: number, batch: number, size: number): void {
    this.keys[0].fill(batch, size, firstKeys, top);
    for (let from = 0, to; from < size; from = to) {
      to = this.chunkEnd(from, size);
      if (this.complete(kernels.pickCandidates(candidates, top, batch, firstKeys, from, to))) this.offerTo(top);
    }
  }

  /** `groups` are the batch's keys for the field that groups it. */
  offerLeaders(top: number, groups: number, batch: number, size: number): void {
    this.keys[0].fill(batch, size, firstKeys, top);
    for (let from = 0, to; from < size; from = to) {
      to = this.chunkEnd(from, size);
      if (this.complete(kernels.pickGroupLeaders(candidates, top, groups, batch, firstKeys, from, to)))
        this.offerTo(top);
    }
  }

  /** `heaps` points at a heap, or 0, for each group. */
  offerMembers(heaps: number, groups: number, batch: number, size: number): void {
    this.keys[0].fill(batch, size, firstKeys);
    for (let from = 0, to; from < size; from = to) {
      to = this.chunkEnd(from, size);
      if (!this.complete(kernels.pickGroupMembers(candidates, heaps, groups, batch, firstKeys, from, to))) continue;
      kernels.offerGroupMembers(candidates, heaps);
      heap.refresh();
    }
  }

  /** Whether the last doc of the batch that was just offered has a first key that could still be wanted. */
  lastCompetes(top: number, batch: number, size: number): boolean {
    return kernels.entryCompetes(top, batch, firstKeys, size - 1);
  }

  /** Empties a heap, best first. */
  drain(top: number): RankedRow[] {
    const count = kernels.topRowsSize(top);
    const rows = kernels.sortTopRows(top);
    const ranked = [];
    for (let i = 0; i < count; i++) ranked.push(this.read((rows + i * this.rowBytes) >> 2));
    return ranked;
  }

  [Symbol.dispose](): void {
    for (const top of this.heaps) kernels.freeTopRows(top);
  }

  private chunkEnd(from: number, size: number): number {
    const to = Math.min(from + this.chunk, size);
    this.chunk = Math.min(this.chunk + (to - from), LARGEST_CHUNK);
    return to;
  }

  /** Gives the candidates their later keys, and says whether there are any. */
  private complete(count: number): boolean {
    for (let key = 1; count > 0 && key < this.keys.length; key++) {
      this.keys[key].fill(candidateBatch, count, laterKeys);
      kernels.setCandidateKeys(candidates, key, laterKeys);
    }
    return count > 0;
  }

  private offerTo(top: number): void {
    kernels.offerCandidates(candidates, top);
    heap.refresh();
  }

  private rowOf(hit: Hit): number {
    const row = allocateForLeaf(this.rowBytes);
    heap.i32[row >> 2] = docSeenFrom(this.place, hit);
    const values = this.sorter.isByRelevance ? [hit.score] : hit.sort!;
    this.keys.forEach((key, index) => kernels.setRowKey(row, index, ...key.keyOf(values[index], hit)));
    return row;
  }

  private read(word: number): RankedRow {
    const { place, sorter } = this;
    const doc = heap.i32[word];
    const group = heap.i32[word + GROUP_WORD];
    const score = this.isScored ? heap.f32[word + SCORE_WORD] : NaN;
    if (sorter.isByRelevance) return { hit: { score, place, doc }, group };
    const sort = this.keys.map((key, index) => {
      const at = word + (index + 1) * KEY_WORDS;
      return key.read(heap.i64[at >> 1], heap.i32[at + TIE_WORD], doc);
    });
    return { hit: { score, place, doc, sort }, group };
  }
}
