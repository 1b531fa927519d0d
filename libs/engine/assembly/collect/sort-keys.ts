// One sort key of each doc of a batch, in a form that always ascends: an array of signed 64-bit values, followed at a
// fixed distance by an array of bytes that break their ties. The byte is 0 for a real value. A missing value is the
// least or greatest value with a byte of -2 or 2, so every long is still itself. -1 and 1 are left for a value from
// another segment, which may lie between two of this one's.
//
// `flip` is -1 to reverse a key, and 0 otherwise. `missing` is the byte for a missing value.
import { intAt } from '../byte-list';
import { COLUMN_BLOCK_DOCS, COLUMN_BLOCK_SHIFT, ColumnBlock } from '../codec/column';
import { scoreAt, WINDOW } from '../search/batch';
import { LabelLookup } from './labels';

const KEY_TIES: i32 = (WINDOW + 16) * 8;
export const KEYS_BYTES: i32 = KEY_TIES + WINDOW + 16;

export const SELECT_MIN: i32 = 0;
export const SELECT_MAX: i32 = 1;
export const SELECT_MIDDLE_MIN: i32 = 2;
export const SELECT_MIDDLE_MAX: i32 = 3;

export function keyAt(keys: usize, index: i32): i64 {
  return load<i64>(keys + ((<usize>index) << 3));
}

export function tieAt(keys: usize, index: i32): i32 {
  return load<i8>(keys + index, KEY_TIES);
}

function setKey(keys: usize, index: i32, value: i64): void {
  store<i64>(keys + ((<usize>index) << 3), value);
}

export function missingKey(missing: i32): i64 {
  return select<i64>(i64.MIN_VALUE, i64.MAX_VALUE, missing < 0);
}

function setMissing(keys: usize, index: i32, missing: i32): void {
  setKey(keys, index, missingKey(missing));
  store<i8>(keys + index, missing, KEY_TIES);
}

function clearTies(keys: usize, size: i32): void {
  for (let i = 0; i < size; i += 16) v128.store(keys + i, i64x2.splat(0), KEY_TIES);
}

/** Which of a doc's `count` ascending values the selector takes. */
function selectedPlace(selector: i32, count: i32): i32 {
  if (selector <= SELECT_MAX) return selector === SELECT_MIN ? 0 : count - 1;
  return (count - <i32>(selector === SELECT_MIDDLE_MIN)) >> 1;
}

export function fillColumnKeys(
  column: usize,
  selector: i32,
  flip: i32,
  missing: i32,
  batch: usize,
  size: i32,
  keys: usize,
): void {
  clearTies(keys, size);
  for (let i = 0; i < size;) {
    const block = ColumnBlock.of(column, intAt(batch, i));
    const blockEnd = ((intAt(batch, i) >> COLUMN_BLOCK_SHIFT) + 1) << COLUMN_BLOCK_SHIFT;
    if (block.startBytes === 0 && block.valueCount > 0) {
      // The block's layout is read once, since the stores below could alias it.
      const bytes: i32 = block.valueBytes;
      const mask = select<i64>(-1, ((<i64>1) << (bytes << 3)) - 1, bytes === 8);
      const values = column + block.valuesOffset;
      const lowest = block.lowest;
      for (let doc: i32; i < size && (doc = intAt(batch, i)) < blockEnd; i++) {
        setKey(keys, i, (lowest + (load<i64>(values + (doc & (COLUMN_BLOCK_DOCS - 1)) * bytes) & mask)) ^ flip);
      }
      continue;
    }
    for (; i < size && intAt(batch, i) < blockEnd; i++) {
      const place = intAt(batch, i) & (COLUMN_BLOCK_DOCS - 1);
      const start = block.startOf(column, place);
      const count = block.startOf(column, place + 1) - start;
      if (count === 0) setMissing(keys, i, missing);
      else setKey(keys, i, block.valueAt(column, start + selectedPlace(selector, count)) ^ flip);
    }
  }
}

/** Which of a doc's values has the least or the greatest rank, or -1 if it has none. */
export function rankedPlace(column: usize, lookup: usize, selector: i32, doc: i32): i32 {
  const block = ColumnBlock.of(column, doc);
  const start = block.startOf(column, doc & (COLUMN_BLOCK_DOCS - 1));
  const count = block.startOf(column, (doc & (COLUMN_BLOCK_DOCS - 1)) + 1) - start;
  if (count <= 1) return count - 1;
  let chosen = 0;
  for (let place = 0, least = i32.MAX_VALUE; place < count; place++) {
    const rank = changetype<LabelLookup>(lookup).labelOf(block.valueAt(column, start + place));
    const order = selector === SELECT_MAX ? ~rank : rank;
    if (order >= least) continue;
    least = order;
    chosen = place;
  }
  return chosen;
}

export function fillRankedKeys(
  column: usize,
  lookup: usize,
  selector: i32,
  flip: i32,
  missing: i32,
  batch: usize,
  size: i32,
  keys: usize,
): void {
  clearTies(keys, size);
  for (let i = 0; i < size; i++) {
    const doc = intAt(batch, i);
    const place = rankedPlace(column, lookup, selector, doc);
    if (place < 0) {
      setMissing(keys, i, missing);
      continue;
    }
    const block = ColumnBlock.of(column, doc);
    const value = block.valueAt(column, block.startOf(column, doc & (COLUMN_BLOCK_DOCS - 1)) + place);
    setKey(keys, i, changetype<LabelLookup>(lookup).labelOf(value) ^ flip);
  }
}

/** Turns doubles into keys, in place, as a `double` column holds them. One that is not at most `greatest` is missing. */
export function encodeDoubleKeys(greatest: f64, flip: i32, missing: i32, size: i32, keys: usize): void {
  clearTies(keys, size);
  for (let i = 0; i < size; i++) {
    const value = load<f64>(keys + i * 8);
    const bits = select<i64>(0, reinterpret<i64>(value), value === 0);
    if (value <= greatest) setKey(keys, i, bits ^ ((bits >> 63) >>> 1) ^ flip);
    else setMissing(keys, i, missing);
  }
}

/** Scores are never negative, so their bits sort as they do. */
export function fillScoreKeys(flip: i32, batch: usize, size: i32, keys: usize): void {
  clearTies(keys, size);
  for (let i = 0; i < size; i++) setKey(keys, i, reinterpret<i32>(<f32>scoreAt(batch, i)) ^ flip);
}

export function fillDocKeys(flip: i32, batch: usize, size: i32, keys: usize): void {
  clearTies(keys, size);
  for (let i = 0; i < size; i++) setKey(keys, i, intAt(batch, i) ^ flip);
}
