// Numbers the values of a column from 0, so that an array can count them or a rank can sort them. A keyword's values
// are such numbers already. Other columns' are looked up among their distinct values. Either kind may then be mapped
// once more: to its rank in a locale, or to the child of a path that it lies under.
import { intAt } from '../byte-list';
import { COLUMN_BLOCK_DOCS, ColumnBlock } from '../codec/column';

@unmanaged
export class LabelLookup {
  /** The column's distinct values in order, or 0 for a keyword. */
  distinct: usize;
  distinctCount: i32;
  /** The second mapping, with -1 for a value that has no label, or 0 if there is none. */
  ranks: usize;

  @inline labelOf(value: i64): i32 {
    const index = this.distinct ? countAtMost(this.distinct, this.distinctCount, value) - 1 : <i32>value;
    return this.ranks ? intAt(this.ranks, index) : index;
  }
}

export const LABEL_LOOKUP_BYTES: i32 = offsetof<LabelLookup>();

export function setLabelLookup(pointer: usize, distinct: usize, distinctCount: i32, ranks: usize): void {
  const lookup = changetype<LabelLookup>(pointer);
  lookup.distinct = distinct;
  lookup.distinctCount = distinctCount;
  lookup.ranks = ranks;
}

/** How many of the ascending values, of which there is at least one, do not exceed `value`. It never branches on them. */
export function countAtMost(ascending: usize, count: i32, value: i64): i32 {
  let at = 0;
  for (let span = count; span > 1;) {
    const half = span >> 1;
    at += half & -(<i32>(load<i64>(ascending + (at + half) * 8) <= value));
    span -= half;
  }
  return at + <i32>(load<i64>(ascending + at * 8) <= value);
}

export function totalValueCount(column: usize, maxDoc: i32): i32 {
  let count = 0;
  for (let doc = 0; doc < maxDoc; doc += COLUMN_BLOCK_DOCS) count += ColumnBlock.of(column, doc).valueCount;
  return count;
}

export function copyColumnValues(column: usize, maxDoc: i32, out: usize): void {
  for (let doc = 0; doc < maxDoc; doc += COLUMN_BLOCK_DOCS) {
    const block = ColumnBlock.of(column, doc);
    for (let i = 0; i < block.valueCount; i++, out += 8) store<i64>(out, block.valueAt(column, i));
  }
}

/** Drops the repeats from ascending values, and gives how many are left. */
export function dropRepeats(values: usize, count: i32): i32 {
  let kept = min(count, 1);
  for (let i = 1; i < count; i++) {
    const value = load<i64>(values + i * 8);
    store<i64>(values + kept * 8, value);
    kept += <i32>(value !== load<i64>(values + (kept - 1) * 8));
  }
  return kept;
}
