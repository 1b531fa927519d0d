// Finds the docs that have a value from `lowest` to `highest` in a column.
import { intAt, setInt } from '../byte-list';
import { COLUMN_BLOCK_DOCS, ColumnBlock } from '../codec/column';
import { applyMatches, MATCHES, setScores } from './batch';
import { setBit, setBits } from './bit-set';

@unmanaged
class ColumnRange {
  lowest: i64;
  highest: i64;
  column: usize;
  maxDoc: i32;

  @inline contains(value: i64): bool {
    return <u64>(value - this.lowest) <= <u64>(this.highest - this.lowest);
  }

  @inline matches(doc: i32): bool {
    const block = ColumnBlock.of(this.column, doc);
    const place = doc & (COLUMN_BLOCK_DOCS - 1);
    if (block.startBytes === 0 && block.valueCount > 0) return this.contains(block.valueAt(this.column, place));
    return this.matchesAny(block, place);
  }

  matchesAny(block: ColumnBlock, place: i32): bool {
    const end = block.startOf(this.column, place + 1);
    for (let i = block.startOf(this.column, place); i < end; i++) {
      if (this.contains(block.valueAt(this.column, i))) return true;
    }
    return false;
  }
}

export const COLUMN_RANGE_BYTES: i32 = offsetof<ColumnRange>();

export function setColumnRange(pointer: usize, column: usize, maxDoc: i32, lowest: i64, highest: i64): void {
  const range = changetype<ColumnRange>(pointer);
  range.column = column;
  range.maxDoc = maxDoc;
  range.lowest = lowest;
  range.highest = highest;
}

/** How many of `samples` evenly spaced docs match. */
export function sampleColumnRange(pointer: usize, samples: i32): i32 {
  const range = changetype<ColumnRange>(pointer);
  let count = 0;
  for (let i = 0; i < samples; i++) count += <i32>range.matches(<i32>((<i64>range.maxDoc * i) / samples));
  return count;
}

export function applyColumnRange(role: i32, pointer: usize, score: f64, batch: usize, size: i32, floor: f64): i32 {
  const range = changetype<ColumnRange>(pointer);
  let count = 0;
  for (let place = 0; place < size; place++) {
    setInt(MATCHES, count, place);
    count += <i32>range.matches(intAt(batch, place));
  }
  setScores(MATCHES, count, score);
  return applyMatches(role, batch, size, count, floor);
}

/** Sets the matching docs' bits in a range that starts and ends on multiples of 16. */
export function markColumnRange(pointer: usize, from: i32, to: i32, bits: usize): void {
  const range = changetype<ColumnRange>(pointer);
  to = min(to, range.maxDoc);
  for (; from < to; from = (from | (COLUMN_BLOCK_DOCS - 1)) + 1) {
    const end = min(to, (from | (COLUMN_BLOCK_DOCS - 1)) + 1);
    const block = ColumnBlock.of(range.column, from);
    if (block.valueCount === 0 || block.highest < range.lowest || block.lowest > range.highest) continue;
    if (block.startBytes === 0 && block.lowest >= range.lowest && block.highest <= range.highest) {
      setBits(bits, from, end);
    } else if (block.startBytes === 0 && block.valueBytes < 8) {
      markNarrowValues(range, block, from, end, bits);
    } else {
      for (let doc = from; doc < end; doc++) if (range.matches(doc)) setBit(bits, doc);
    }
  }
}

/** A value is in range when, less the range's start, it is at most the range's span as an unsigned number. */
function markNarrowValues(range: ColumnRange, block: ColumnBlock, from: i32, to: i32, bits: usize): void {
  const bytes: i32 = block.valueBytes;
  const start = max(range.lowest, block.lowest);
  const starts = splatAs(bytes, <i32>(start - block.lowest));
  const spans = splatAs(bytes, <i32>(min(range.highest, block.highest) - start));
  let at = range.column + block.valuesOffset + (from & (COLUMN_BLOCK_DOCS - 1)) * bytes;
  for (let doc = from; doc < to; doc += 16, at += 16 * bytes) {
    const found = inline.always(sixteenInRange(bytes, at, starts, spans)) & ((1 << min(16, to - doc)) - 1);
    store<u16>(bits + (doc >> 3), (<i32>load<u16>(bits + (doc >> 3))) | found);
  }
}

function splatAs(bytes: i32, value: i32): v128 {
  return bytes === 1 ? i8x16.splat(<i8>value) : bytes === 2 ? i16x8.splat(<i16>value) : i32x4.splat(value);
}

function sixteenInRange(bytes: i32, at: usize, starts: v128, spans: v128): i32 {
  if (bytes === 1) return i8x16.bitmask(i8x16.le_u(i8x16.sub(v128.load(at), starts), spans));
  if (bytes === 2) {
    const low = i16x8.le_u(i16x8.sub(v128.load(at), starts), spans);
    const high = i16x8.le_u(i16x8.sub(v128.load(at, 16), starts), spans);
    return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
  }
  let found = 0;
  for (let i = 0; i < 4; i++)
    found |= i32x4.bitmask(i32x4.le_u(i32x4.sub(v128.load(at + i * 16), starts), spans)) << (i * 4);
  return found;
}
