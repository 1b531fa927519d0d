// A batch reaches a heap in three steps. The docs whose first key may be good enough become candidates, each a row
// and an entry of a batch. Only these get their other keys. Then the rows are offered.
import { intAt } from '../byte-list';
import { scoreAt, setEntry } from '../search/batch';
import { keyAt, tieAt } from './sort-keys';
import { mayBeat, Row, rowBytes, TopRows } from './top-rows';

@unmanaged
class Candidates {
  keyCount: i32;
  rows: usize;
  batch: usize;
  size: i32;

  @inline rowAt(index: i32): Row {
    return changetype<Row>(this.rows + index * rowBytes(this.keyCount));
  }

  /** Takes the batch's doc at `index` if it may beat the rival. */
  consider(rival: Row, batch: usize, keys: usize, index: i32, group: i32): void {
    const doc = intAt(batch, index);
    if (!mayBeat(rival, this.keyCount, keyAt(keys, index), tieAt(keys, index), doc)) return;
    const row = this.rowAt(this.size);
    row.doc = doc;
    row.score = <f32>scoreAt(batch, index);
    row.group = group;
    row.setKey(0, keyAt(keys, index), tieAt(keys, index));
    setEntry(this.batch, this.size++, doc, scoreAt(batch, index));
  }
}

export const CANDIDATES_BYTES: i32 = offsetof<Candidates>();

export function setCandidates(pointer: usize, keyCount: i32, rows: usize, batch: usize): void {
  const candidates = changetype<Candidates>(pointer);
  candidates.keyCount = keyCount;
  candidates.rows = rows;
  candidates.batch = batch;
  candidates.size = 0;
}

/** `groups` are keys of a keyword column, with missing values first. */
function groupAt(groups: usize, index: i32): i32 {
  return <i32>max<i64>(keyAt(groups, index), -1) + 1;
}

/** Picks from the batch's entries `from` up to `to`, and gives how many. So do the next two. */
export function pickCandidates(pointer: usize, heap: usize, batch: usize, keys: usize, from: i32, to: i32): i32 {
  const candidates = changetype<Candidates>(pointer);
  const top = changetype<TopRows>(heap);
  const rival = top.bottom;
  const least = top.after ? changetype<Row>(top.after).value(0) : i64.MIN_VALUE;
  const greatest = rival.value(0);
  for (let i = from; i < to; i++) {
    const value = keyAt(keys, i);
    if (value <= greatest && value >= least) candidates.consider(rival, batch, keys, i, 0);
  }
  return candidates.size;
}

/** For a heap that holds the best doc of each group. */
export function pickGroupLeaders(
  pointer: usize,
  heap: usize,
  groups: usize,
  batch: usize,
  keys: usize,
  from: i32,
  to: i32,
): i32 {
  const candidates = changetype<Candidates>(pointer);
  const top = changetype<TopRows>(heap);
  const greatest = top.bottom.value(0);
  for (let i = from; i < to; i++) {
    if (keyAt(keys, i) > greatest) continue;
    const group = groupAt(groups, i);
    const rival = top.rivalIn(group);
    if (keyAt(keys, i) <= rival.value(0)) candidates.consider(rival, batch, keys, i, group);
  }
  return candidates.size;
}

/** `heaps` has a heap, or 0, for each group. Counts their docs too. */
export function pickGroupMembers(
  pointer: usize,
  heaps: usize,
  groups: usize,
  batch: usize,
  keys: usize,
  from: i32,
  to: i32,
): i32 {
  const candidates = changetype<Candidates>(pointer);
  for (let i = from; i < to; i++) {
    const group = groupAt(groups, i);
    if (!intAt(heaps, group)) continue;
    const top = changetype<TopRows>(intAt(heaps, group));
    top.total++;
    if (keyAt(keys, i) <= top.bottom.value(0)) candidates.consider(top.bottom, batch, keys, i, group);
  }
  return candidates.size;
}

export function setCandidateKeys(pointer: usize, key: i32, keys: usize): void {
  const candidates = changetype<Candidates>(pointer);
  for (let i = 0; i < candidates.size; i++) candidates.rowAt(i).setKey(key, keyAt(keys, i), tieAt(keys, i));
}

export function offerCandidates(pointer: usize, heap: usize): void {
  const candidates = changetype<Candidates>(pointer);
  for (let i = 0; i < candidates.size; i++) changetype<TopRows>(heap).offer(candidates.rowAt(i));
  candidates.size = 0;
}

export function offerGroupMembers(pointer: usize, heaps: usize): void {
  const candidates = changetype<Candidates>(pointer);
  for (let i = 0; i < candidates.size; i++) {
    const row = candidates.rowAt(i);
    changetype<TopRows>(intAt(heaps, row.group)).offer(row);
  }
  candidates.size = 0;
}

/** Whether the batch's doc at `index`, or a later doc with no better first key, could be wanted. */
export function entryCompetes(heap: usize, batch: usize, keys: usize, index: i32): bool {
  const top = changetype<TopRows>(heap);
  return mayBeat(top.bottom, top.keyCount, keyAt(keys, index), tieAt(keys, index), intAt(batch, index));
}
