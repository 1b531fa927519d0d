// The best docs of one segment by several sort keys, in a heap with the worst on top. A lower row is a better one.
import { ByteList, intAt, setInt } from '../byte-list';
import { ColumnBlock } from '../codec/column';
import { missingKey } from './sort-keys';

/** Followed by a value and a tie, of 8 bytes each, for each sort key: see sort-keys.ts. */
@unmanaged
export class Row {
  doc: i32;
  score: f32;
  /** Its keyword's ordinal plus one, or 0 if it has none. */
  group: i32;
  padding: i32;

  @inline value(key: i32): i64 {
    return load<i64>(changetype<usize>(this) + key * 16, 16);
  }

  @inline tie(key: i32): i32 {
    return load<i32>(changetype<usize>(this) + key * 16, 24);
  }

  @inline setKey(key: i32, value: i64, tie: i32): void {
    store<i64>(changetype<usize>(this) + key * 16, value, 16);
    store<i32>(changetype<usize>(this) + key * 16, tie, 24);
  }
}

export function rowBytes(keyCount: i32): i32 {
  return (keyCount + 1) * 16;
}

export function setRowKey(row: usize, key: i32, value: i64, tie: i32): void {
  changetype<Row>(row).setKey(key, value, tie);
}

function isBefore(a: Row, b: Row, keyCount: i32): bool {
  for (let key = 0; key < keyCount; key++) {
    if (a.value(key) !== b.value(key)) return a.value(key) < b.value(key);
    if (a.tie(key) !== b.tie(key)) return a.tie(key) < b.tie(key);
  }
  return a.doc < b.doc;
}

/** Whether a doc from `doc` on, with this first key, could come before `row`. */
export function mayBeat(row: Row, keyCount: i32, value: i64, tie: i32, doc: i32): bool {
  if (value !== row.value(0)) return value < row.value(0);
  if (tie !== row.tie(0)) return tie < row.tie(0);
  return keyCount > 1 || doc < row.doc;
}

@unmanaged
export class TopRows {
  rows: ByteList = new ByteList();
  size: i32 = 0;
  /** The docs that a group has been offered. */
  total: i32 = 0;
  /** The row to beat: the worst one once the heap is full, and until then one from earlier segments. */
  bottom: Row;

  constructor(
    public keyCount: i32,
    public capacity: i32,
    /** Only later rows count, since the others were on earlier pages. May be 0. */
    public after: usize,
    bottom: usize,
    /** If not 0, the heap holds one row of each group, and this has each group's place in it plus one. */
    public places: usize,
  ) {
    this.bottom = changetype<Row>(bottom);
  }

  @inline rowAt(index: i32): Row {
    return changetype<Row>(this.rows.data + index * rowBytes(this.keyCount));
  }

  /** The row that a doc of the group must beat. */
  @inline rivalIn(group: i32): Row {
    const place = intAt(this.places, group);
    return place ? this.rowAt(place - 1) : this.bottom;
  }

  offer(row: Row): void {
    if (!isBefore(row, this.bottom, this.keyCount)) return;
    if (this.after && !isBefore(changetype<Row>(this.after), row, this.keyCount)) return;
    const place = this.places ? intAt(this.places, row.group) : 0;
    if (place) {
      if (isBefore(row, this.rowAt(place - 1), this.keyCount)) this.sink(place - 1, row);
    } else if (this.size < this.capacity) {
      this.push(row);
    } else {
      if (this.places) setInt(this.places, this.rowAt(0).group, 0);
      this.sink(0, row);
    }
  }

  sink(at: i32, row: Row): void {
    for (let child = 2 * at + 1; child < this.size; at = child, child = 2 * at + 1) {
      if (child + 1 < this.size && isBefore(this.rowAt(child), this.rowAt(child + 1), this.keyCount)) child++;
      if (!isBefore(row, this.rowAt(child), this.keyCount)) break;
      this.put(at, this.rowAt(child));
    }
    this.put(at, row);
  }

  put(index: i32, row: Row): void {
    const to = changetype<usize>(this.rowAt(index));
    for (let at = 0; at < rowBytes(this.keyCount); at += 16)
      v128.store(to + at, v128.load(changetype<usize>(row) + at));
    if (this.places) setInt(this.places, row.group, index + 1);
  }

  private push(row: Row): void {
    // One row is kept spare for sorting.
    this.rows.room((this.size + 2) * rowBytes(this.keyCount));
    let at = this.size++;
    for (; at > 0 && isBefore(this.rowAt((at - 1) >> 1), row, this.keyCount); at = (at - 1) >> 1) {
      this.put(at, this.rowAt((at - 1) >> 1));
    }
    this.put(at, row);
    if (this.size === this.capacity) this.bottom = this.rowAt(0);
  }
}

export function newTopRows(keyCount: i32, capacity: i32, after: usize, bottom: usize, places: usize): usize {
  return changetype<usize>(new TopRows(keyCount, capacity, after, bottom, places));
}

export function freeTopRows(pointer: usize): void {
  changetype<TopRows>(pointer).rows.free();
  heap.free(pointer);
}

export function topRowsSize(pointer: usize): i32 {
  return changetype<TopRows>(pointer).size;
}

export function topRowsTotal(pointer: usize): i32 {
  return changetype<TopRows>(pointer).total;
}

export function bottomRow(pointer: usize): usize {
  return changetype<usize>(changetype<TopRows>(pointer).bottom);
}

/** Empties the heap, and gives where its rows now lie, best first. */
export function sortTopRows(pointer: usize): usize {
  const top = changetype<TopRows>(pointer);
  const spare = top.size;
  while (top.size > 1) {
    top.put(spare, top.rowAt(--top.size));
    top.put(top.size, top.rowAt(0));
    top.sink(0, top.rowAt(spare));
  }
  top.size = 0;
  return top.rows.data;
}

/** The least key in the column's block that holds `doc`, leaving missing values aside. */
export function leastKeyOfBlock(column: usize, doc: i32, flip: i32): i64 {
  const block = ColumnBlock.of(column, doc);
  return flip ? ~block.highest : block.lowest;
}

/** Whether the block that starts at `doc` could hold a row that is wanted, when the first key is the column. */
export function blockCompetes(pointer: usize, column: usize, doc: i32, flip: i32, missing: i32): bool {
  const top = changetype<TopRows>(pointer);
  const block = ColumnBlock.of(column, doc);
  if (block.valueCount === 0 || (block.startBytes !== 0 && missing < 0)) {
    return mayBeat(top.bottom, top.keyCount, missingKey(missing), missing, doc);
  }
  return mayBeat(top.bottom, top.keyCount, leastKeyOfBlock(column, doc, flip), 0, doc);
}

/** Whether a doc from `doc` on could be wanted, if its first key is at least `value`. */
export function keyCompetes(pointer: usize, value: i32, doc: i32): bool {
  const top = changetype<TopRows>(pointer);
  return mayBeat(top.bottom, top.keyCount, value, 0, doc);
}
