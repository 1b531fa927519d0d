// Unites several clauses' batches within one window, by adding each into a table with a cell for every doc.
// A table is all zeros between uses: draining it clears what was touched.
import { intAt } from '../byte-list';
import { scoreAt, setEntry, WINDOW } from './batch';
import { setBit } from './bit-set';

const SUMS = WINDOW / 8;
/** A second cell for each doc: its number of clauses, or its best score. */
const EXTRAS = SUMS + WINDOW * 8;
export const ACCUMULATOR_BYTES: i32 = EXTRAS + WINDOW * 8;

// What the second cell holds.
export const TRACK_NOTHING: i32 = 0;
export const TRACK_COUNT: i32 = 1;
export const TRACK_BEST: i32 = 2;

export function accumulate(table: usize, tracked: i32, from: i32, batch: usize, size: i32): void {
  for (let i = 0; i < size; i++) {
    const place = intAt(batch, i) - from;
    const cell = table + place * 8;
    const score = scoreAt(batch, i);
    setBit(table, place);
    store<f64>(cell, load<f64>(cell, SUMS) + score, SUMS);
    if (tracked === TRACK_NOTHING) continue;
    const extra = load<f64>(cell, EXTRAS);
    store<f64>(cell, tracked === TRACK_COUNT ? extra + 1 : max(extra, score), EXTRAS);
  }
}

/**
 * Moves the docs that score above `floor` into a batch, and gives its size. `parameter` is the least number of
 * clauses for `TRACK_COUNT`, and the share of all but the best score that counts for `TRACK_BEST`.
 */
export function drain(table: usize, tracked: i32, parameter: f64, from: i32, to: i32, floor: f64, batch: usize): i32 {
  let size = 0;
  for (let base = 0; base < to - from; base += 64) {
    let word = load<u64>(table + (base >> 3));
    if (!word) continue;
    store<u64>(table + (base >> 3), 0);
    for (; word; word &= word - 1) {
      const place = base + <i32>ctz(word);
      const cell = table + place * 8;
      let score = load<f64>(cell, SUMS);
      store<f64>(cell, 0, SUMS);
      if (tracked !== TRACK_NOTHING) {
        const extra = load<f64>(cell, EXTRAS);
        store<f64>(cell, 0, EXTRAS);
        if (tracked === TRACK_BEST) score = extra + (score - extra) * parameter;
        else if (extra < parameter) continue;
      }
      setEntry(batch, size, from + place, score);
      size += <i32>(score > floor);
    }
  }
  return size;
}
