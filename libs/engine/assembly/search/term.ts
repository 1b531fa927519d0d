// The four things that a scorer does (src/search/scorers/scorer.ts), for one term.
import { intAt, setInt } from '../byte-list';
import { PostingsCursor } from '../codec/postings-cursor';
import { allocate } from '../memory';
import { applyMatches, BATCH_SCORES, MATCHES, setScore, setScores, WINDOW } from './batch';
import { hasBit, setBit } from './bit-set';
import { Bm25 } from './bm25';

/** The frequency of each of `MATCHES`. */
const MATCH_FREQS = allocate(WINDOW * 4);

/** For each set of four lanes, the shuffle that moves those lanes to the front. */
const COMPACTIONS = memory.data(16 * 16, 16);
for (let lanes = 0; lanes < 16; lanes++) {
  for (let lane = 0, kept = 0; lane < 4; lane++) {
    if (lanes & (1 << lane)) setInt(COMPACTIONS + lanes * 16, kept++, 0x03020100 + lane * 0x04040404);
  }
}

export function termMaxScore(pointer: usize, bm25: usize, from: i32, to: i32): f64 {
  const cursor = PostingsCursor.at(pointer);
  if (from > cursor.finalDoc) return 0;
  if (Bm25.at(bm25).isConstant) return Bm25.at(bm25).weight;
  // Positive floats order as their bits do, and an integer maximum needs no branch.
  let peak = 0;
  for (let block = cursor.findBlock(from); block < cursor.blockCount && cursor.firstOf(block) < to; block++) {
    peak = max(peak, reinterpret<i32>(cursor.peakOf(block)));
  }
  return Bm25.at(bm25).bound(reinterpret<f32>(peak));
}

export function collectTerm(pointer: usize, bm25Pointer: usize, from: i32, to: i32, floor: f64, batch: usize): i32 {
  const cursor = PostingsCursor.at(pointer);
  const bm25 = Bm25.at(bm25Pointer);
  if (from > cursor.finalDoc || bm25.weight <= floor) return 0;
  let size = 0;
  for (let block = cursor.findBlock(from); block < cursor.blockCount && cursor.firstOf(block) < to; block++) {
    if (!bm25.isConstant && bm25.bound(cursor.peakOf(block)) <= floor) continue;
    cursor.load(block);
    const start = from > cursor.first ? cursor.slotOf(from) : 0;
    const end = to <= cursor.last ? cursor.slotOf(to) : cursor.size;
    if (start === end) continue;
    if (bm25.isConstant) {
      const docs = cursor.docs();
      for (let i = 0; i < end - start; i += 4) v128.store(batch + (size + i) * 4, v128.load(docs + (start + i) * 4));
      size += end - start;
    } else {
      size = scoreSlots(cursor, bm25, start, end, floatNotAbove(floor), batch, size);
    }
  }
  if (bm25.isConstant) setScores(batch, size, bm25.weight);
  return size;
}

/** A float is above this exactly when it is above `value`, if `value` is not negative. */
function floatNotAbove(value: f64): f32 {
  if (value < 0) return -1;
  const nearest = <f32>value;
  return reinterpret<f32>(reinterpret<i32>(nearest) - <i32>(<f64>nearest > value));
}

function scoreSlots(
  cursor: PostingsCursor,
  bm25: Bm25,
  start: i32,
  end: i32,
  floor: f32,
  batch: usize,
  size: i32,
): i32 {
  const docs = cursor.docs();
  const freqs = cursor.freqs();
  const floors = f32x4.splat(floor);
  for (let slot = start; slot < end; slot += 4) {
    const scores = bm25.scoreFour(docs + slot * 4, v128.load(freqs + slot * 4));
    const lanes = i32x4.bitmask(f32x4.gt(scores, floors)) & ((1 << min(4, end - slot)) - 1);
    const compaction = v128.load(COMPACTIONS + lanes * 16);
    const kept = i8x16.swizzle(scores, compaction);
    v128.store(batch + size * 4, i8x16.swizzle(v128.load(docs + slot * 4), compaction));
    v128.store(batch + size * 8, f64x2.promote_low_f32x4(kept), BATCH_SCORES);
    v128.store(batch + size * 8, f64x2.promote_low_f32x4(v128.shuffle<i32>(kept, kept, 2, 3, 2, 3)), BATCH_SCORES + 16);
    size += popcnt(lanes);
  }
  return size;
}

export function applyTerm(role: i32, pointer: usize, bm25Pointer: usize, batch: usize, size: i32, floor: f64): i32 {
  const cursor = PostingsCursor.at(pointer);
  const bm25 = Bm25.at(bm25Pointer);
  let count: i32;
  if (bm25.isConstant) {
    count = inline.always(findMatches(false, cursor, batch, size));
    setScores(MATCHES, count, bm25.weight);
  } else {
    count = inline.always(findMatches(true, cursor, batch, size));
    for (let i = 0; i < count; i++) {
      setScore(MATCHES, i, bm25.score(intAt(batch, intAt(MATCHES, i)), <f32>intAt(MATCH_FREQS, i)));
    }
  }
  return applyMatches(role, batch, size, count, floor);
}

/** Whether a candidate matches cannot be predicted, so each is written down and then counted or overwritten. */
function findMatches(withFreqs: bool, cursor: PostingsCursor, batch: usize, size: i32): i32 {
  const matches = MATCHES;
  const freqs = MATCH_FREQS;
  // A last candidate that no block covers ends every loop below.
  setInt(batch, size, i32.MAX_VALUE);
  let count = 0;
  let place = 0;
  for (let doc = intAt(batch, 0); doc <= cursor.finalDoc;) {
    cursor.moveTo(doc);
    const last = cursor.last;
    if (cursor.isBitSet) {
      const words = cursor.words;
      if (withFreqs) cursor.placeSignposts();
      for (; doc <= last; doc = intAt(batch, ++place)) {
        setInt(matches, count, place);
        if (withFreqs) setInt(freqs, count, cursor.freqAt(cursor.slotInBitSet(doc)));
        count += hasBit(words, doc);
      }
    } else {
      const docs = cursor.docs();
      cursor.placeSignposts();
      for (; doc <= last; doc = intAt(batch, ++place)) {
        const slot = cursor.slotInDocs(doc);
        setInt(matches, count, place);
        if (withFreqs) setInt(freqs, count, cursor.freqAt(slot));
        count += <i32>(intAt(docs, slot) === doc);
      }
    }
  }
  return count;
}

/** Sets the bits of the term's docs in a range that starts and ends on multiples of 64. */
export function markTerm(pointer: usize, from: i32, to: i32, bits: usize): void {
  const cursor = PostingsCursor.at(pointer);
  if (from > cursor.finalDoc) return;
  for (let block = cursor.findBlock(from); block < cursor.blockCount && cursor.firstOf(block) < to; block++) {
    cursor.load(block);
    if (cursor.isBitSet) {
      const words = cursor.words;
      const end = (min(cursor.last, to - 1) >> 6) << 3;
      for (let at = (max(cursor.first, from) >> 6) << 3; at <= end; at += 8) {
        store<u64>(bits + at, load<u64>(bits + at) | load<u64>(words + at));
      }
    } else {
      const docs = cursor.docs();
      const end = to <= cursor.last ? cursor.slotOf(to) : cursor.size;
      for (let slot = from > cursor.first ? cursor.slotOf(from) : 0; slot < end; slot++) {
        setBit(bits, intAt(docs, slot));
      }
    }
  }
}

/** The term's frequency in one doc, or 0. */
export function termFreq(pointer: usize, doc: i32): i32 {
  const cursor = PostingsCursor.at(pointer);
  if (doc > cursor.finalDoc) return 0;
  cursor.moveTo(doc);
  const slot = cursor.slotOf(doc);
  return intAt(cursor.docs(), slot) === doc ? cursor.freqAt(slot) : 0;
}

/** Writes the term's positions in a doc that has it. */
export function listPositions(pointer: usize, doc: i32, out: usize): void {
  const cursor = PostingsCursor.at(pointer);
  cursor.moveTo(doc);
  cursor.startPositions(cursor.slotOf(doc));
  for (let i = 0; cursor.positionsLeft > 0; i++) setInt(out, i, cursor.nextPosition());
}
