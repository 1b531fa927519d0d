// Multikey quicksort, with seven bytes of the term for each key, so that nearly all work is on one flat array.
import { intAt, setInt } from '../byte-list';
import { sortKey } from '../codec/term-bytes';
import { allocate, release } from '../memory';
import { TermTable } from './term-table';

const KEY_BYTES = 7;

/** Gives the table's ids in the order of their terms. The caller releases them. */
export function sortTerms(table: TermTable): usize {
  const ids = allocate(table.count * 4);
  const keys = allocate(table.count * 8);
  for (let id = 0; id < table.count; id++) setInt(ids, id, id);
  loadKeys(table, keys, ids, 0, table.count, 0);
  sortRange(table, keys, ids, 0, table.count, 0);
  release(keys);
  return ids;
}

/** A key's last byte says how many bytes are left, so a term sorts before the longer ones that it begins. */
function loadKeys(table: TermTable, keys: usize, ids: usize, from: i32, to: i32, depth: i32): void {
  for (let i = from; i < to; i++) {
    const id = intAt(ids, i);
    const left = table.lengthOf(id) - depth;
    store<u64>(keys + i * 8, sortKey(table.nameOf(id) + depth, min(left, KEY_BYTES)) | (<u64>min(left, KEY_BYTES + 1)));
  }
}

let random: u32 = 1;

function sortRange(table: TermTable, keys: usize, ids: usize, from: i32, to: i32, depth: i32): void {
  while (to - from > 1) {
    random = random * 1664525 + 1013904223;
    const pivot = load<u64>(keys + (from + <i32>((<u64>random * <u64>(to - from)) >> 32)) * 8);
    const equalFrom = partition(keys, ids, from, to, pivot);
    const equalTo = partition(keys, ids, equalFrom, to, pivot + 1);
    sortRange(table, keys, ids, from, equalFrom, depth);
    sortRange(table, keys, ids, equalTo, to, depth);

    // The terms are distinct, so those that share a key all go on past it.
    from = equalFrom;
    to = equalTo;
    depth += KEY_BYTES;
    if (to - from > 1) loadKeys(table, keys, ids, from, to, depth);
  }
}

/** Moves the keys below `limit` to the front, and gives where they end. It always swaps, and so never mispredicts. */
function partition(keys: usize, ids: usize, from: i32, to: i32, limit: u64): i32 {
  let end = from;
  for (let i = from; i < to; i++) {
    const key = load<u64>(keys + i * 8);
    const id = intAt(ids, i);
    store<u64>(keys + i * 8, load<u64>(keys + end * 8));
    setInt(ids, i, intAt(ids, end));
    store<u64>(keys + end * 8, key);
    setInt(ids, end, id);
    end += <i32>(key < limit);
  }
  return end;
}
