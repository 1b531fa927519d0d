// A column gives each doc any number of signed 64-bit values. It has a header for each block of 1,024 docs, then
// each block's data:
//
//   starts   Unless every doc has exactly one value: for each doc and one more, the number of values before it.
//   values   Each minus the block's lowest, in 0, 1, 2, 4 or 8 bytes.
//
// Whole bytes keep a value one load away and let a range test 16 at a time. A block's lowest and highest settle a
// range for most blocks of a column that follows doc order, as times often do.
import { ByteList, intAt } from '../byte-list';

export const COLUMN_BLOCK_SHIFT = 10;
export const COLUMN_BLOCK_DOCS = 1 << COLUMN_BLOCK_SHIFT;

@unmanaged
export class ColumnBlock {
  lowest: i64;
  highest: i64;
  /** From the start of the column. */
  startsOffset: u32;
  valuesOffset: u32;
  valueCount: i32;
  /** 0 if there are no starts. */
  startBytes: u16;
  valueBytes: u16;

  @inline static of(column: usize, doc: i32): ColumnBlock {
    return changetype<ColumnBlock>(column + (doc >> COLUMN_BLOCK_SHIFT) * offsetof<ColumnBlock>());
  }

  /** The index of the first value of the doc that is `place` docs into the block. */
  @inline startOf(column: usize, place: i32): i32 {
    if (this.startBytes === 0) return this.valueCount === 0 ? 0 : place;
    const at = column + this.startsOffset + place * this.startBytes;
    return this.startBytes === 2 ? <i32>load<u16>(at) : load<i32>(at);
  }

  @inline valueAt(column: usize, index: i32): i64 {
    const bytes: i32 = this.valueBytes;
    const mask = select<i64>(-1, ((<i64>1) << (bytes << 3)) - 1, bytes === 8);
    return this.lowest + (load<i64>(column + this.valuesOffset + index * bytes) & mask);
  }
}

/** `docs` ascend, with one entry for each of `values`. */
export function writeColumn(out: ByteList, docs: usize, values: usize, count: i32, maxDoc: i32): void {
  const headerBytes = ((maxDoc + COLUMN_BLOCK_DOCS - 1) >> COLUMN_BLOCK_SHIFT) * offsetof<ColumnBlock>();
  out.endAt(out.room(headerBytes) + headerBytes);
  for (let firstDoc = 0, from = 0; firstDoc < maxDoc; firstDoc += COLUMN_BLOCK_DOCS) {
    const docCount = min(COLUMN_BLOCK_DOCS, maxDoc - firstDoc);
    let to = from;
    while (to < count && intAt(docs, to) < firstDoc + docCount) to++;
    out.room((docCount + 1) * 4 + (to - from) * 8);
    const block = ColumnBlock.of(out.data, firstDoc);
    block.valueCount = to - from;
    writeStarts(out, block, docs + from * 4, firstDoc, docCount);
    writeValues(out, block, values + from * 8);
    from = to;
  }
}

function writeStarts(out: ByteList, block: ColumnBlock, docs: usize, firstDoc: i32, docCount: i32): void {
  const count = block.valueCount;
  let oneEach = count === docCount;
  for (let i = 0; oneEach && i < count; i++) oneEach = intAt(docs, i) === firstDoc + i;
  block.startsOffset = <u32>out.length;
  block.startBytes = oneEach || count === 0 ? 0 : count <= 0xffff ? 2 : 4;
  if (block.startBytes === 0) return;

  for (let place = 0, start = 0; place <= docCount; place++) {
    while (start < count && intAt(docs, start) < firstDoc + place) start++;
    store<i32>(out.end, start);
    out.length += block.startBytes;
  }
}

function writeValues(out: ByteList, block: ColumnBlock, values: usize): void {
  block.lowest = i64.MAX_VALUE;
  block.highest = i64.MIN_VALUE;
  for (let i = 0; i < block.valueCount; i++) {
    block.lowest = min(block.lowest, load<i64>(values + i * 8));
    block.highest = max(block.highest, load<i64>(values + i * 8));
  }
  const span = <u64>(block.highest - block.lowest);
  block.valueBytes = span === 0 ? 0 : span <= 0xff ? 1 : span <= 0xffff ? 2 : span <= 0xffffffff ? 4 : 8;
  block.valuesOffset = <u32>out.length;
  for (let i = 0; i < block.valueCount; i++) {
    store<i64>(out.end, load<i64>(values + i * 8) - block.lowest);
    out.length += block.valueBytes;
  }
}

export function columnValueCount(column: usize, doc: i32): i32 {
  const block = ColumnBlock.of(column, doc);
  const place = doc & (COLUMN_BLOCK_DOCS - 1);
  return block.startOf(column, place + 1) - block.startOf(column, place);
}

export function columnValue(column: usize, doc: i32, nth: i32): i64 {
  const block = ColumnBlock.of(column, doc);
  return block.valueAt(column, block.startOf(column, doc & (COLUMN_BLOCK_DOCS - 1)) + nth);
}
