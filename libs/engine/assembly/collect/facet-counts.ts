// Adds a batch's docs to arrays of 32-bit counts. Each function gives how many of the docs it counted.
import { intAt, setInt } from '../byte-list';
import { COLUMN_BLOCK_DOCS, COLUMN_BLOCK_SHIFT, ColumnBlock } from '../codec/column';
import { countAtMost, LabelLookup } from './labels';
import { keyAt, tieAt } from './sort-keys';

function increment(counts: usize, index: i32): void {
  setInt(counts, index, intAt(counts, index) + 1);
}

/** For a keyword column, in which no doc has an ordinal twice. */
export function countOrdinals(column: usize, batch: usize, size: i32, leastOnly: bool, counts: usize): i32 {
  let counted = size;
  for (let i = 0; i < size;) {
    const block = ColumnBlock.of(column, intAt(batch, i));
    const blockEnd = ((intAt(batch, i) >> COLUMN_BLOCK_SHIFT) + 1) << COLUMN_BLOCK_SHIFT;
    const bytes: i32 = block.valueBytes;
    const mask = <i32>(((<i64>1) << (bytes << 3)) - 1);
    const values = column + block.valuesOffset;
    const fromLowest = counts + ((<usize>block.lowest) << 2);
    if (block.startBytes === 0 && block.valueCount > 0) {
      for (let doc: i32; i < size && (doc = intAt(batch, i)) < blockEnd; i++) {
        increment(fromLowest, load<i32>(values + (doc & (COLUMN_BLOCK_DOCS - 1)) * bytes) & mask);
      }
      continue;
    }
    for (; i < size && intAt(batch, i) < blockEnd; i++) {
      const place = intAt(batch, i) & (COLUMN_BLOCK_DOCS - 1);
      const start = block.startOf(column, place);
      const end = min(block.startOf(column, place + 1), leastOnly ? start + 1 : i32.MAX_VALUE);
      counted -= <i32>(start === end);
      for (let at = start; at < end; at++) increment(fromLowest, load<i32>(values + at * bytes) & mask);
    }
  }
  return counted;
}

/** Several of a doc's values may have one label, so `lastDocs` has for each label the last doc counted, plus one. */
export function countLabels(
  column: usize,
  lookup: usize,
  batch: usize,
  size: i32,
  counts: usize,
  lastDocs: usize,
): i32 {
  let counted = 0;
  for (let i = 0; i < size; i++) {
    const doc = intAt(batch, i);
    const block = ColumnBlock.of(column, doc);
    const end = block.startOf(column, (doc & (COLUMN_BLOCK_DOCS - 1)) + 1);
    let hasLabel = 0;
    for (let at = block.startOf(column, doc & (COLUMN_BLOCK_DOCS - 1)); at < end; at++) {
      const label = changetype<LabelLookup>(lookup).labelOf(block.valueAt(column, at));
      if (label < 0 || intAt(lastDocs, label) === doc + 1) continue;
      setInt(lastDocs, label, doc + 1);
      increment(counts, label);
      hasLabel = 1;
    }
    counted += hasLabel;
  }
  return counted;
}

/** The first index from `from` on whose count is at least `least`, or `size`. */
export function nextCountOf(counts: usize, size: i32, from: i32, least: i32): i32 {
  const wanted = i32x4.splat(least);
  for (let at = from; at < size; at += 4) {
    const found = i32x4.bitmask(i32x4.ge_s(v128.load(counts + at * 4), wanted));
    if (found) return min(at + ctz(found), size);
  }
  return size;
}

/** Adds the counts of labels that are numbered from `first` to the sums for what `lookup` makes of them. */
export function addCounts(counts: usize, size: i32, lookup: usize, first: i32, sums: usize): void {
  for (let at = 0; at < size; at += 4) {
    if (!v128.any_true(v128.load(counts + at * 4))) continue;
    for (let i = at; i < min(at + 4, size); i++) {
      const label = changetype<LabelLookup>(lookup).labelOf(first + i);
      setInt(sums, label, intAt(sums, label) + intAt(counts, i));
    }
  }
}

export function countNonZero(counts: usize, size: i32): i32 {
  let found = 0;
  for (let i = 0; i < size; i++) found += <i32>(intAt(counts, i) !== 0);
  return found;
}

/** For docs with one key each. Ascending `edges` cut the keys into one interval more than there are edges. */
export function countIntervals(keys: usize, size: i32, edges: usize, edgeCount: i32, counts: usize): void {
  for (let i = 0; i < size; i++) {
    const key = keyAt(keys, i);
    if (tieAt(keys, i) === 0) increment(counts, inline.always(countAtMost(edges, edgeCount, key)));
  }
}

/** For docs with several values, each of which counts once in a range. A range is its least and its greatest value. */
export function countRanges(
  column: usize,
  batch: usize,
  size: i32,
  ranges: usize,
  rangeCount: i32,
  counts: usize,
): i32 {
  let counted = 0;
  for (let i = 0; i < size; i++) {
    const doc = intAt(batch, i);
    const block = ColumnBlock.of(column, doc);
    const start = block.startOf(column, doc & (COLUMN_BLOCK_DOCS - 1));
    const end = block.startOf(column, (doc & (COLUMN_BLOCK_DOCS - 1)) + 1);
    let isInAny = 0;
    for (let range = 0; range < rangeCount && start < end; range++) {
      let at = start;
      while (at < end && block.valueAt(column, at) < load<i64>(ranges + range * 16)) at++;
      if (at === end || block.valueAt(column, at) > load<i64>(ranges + range * 16, 8)) continue;
      increment(counts, range);
      isInAny = 1;
    }
    counted += isInAny;
  }
  return counted;
}
