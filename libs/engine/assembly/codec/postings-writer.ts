import { ByteList, intAt, setInt } from '../byte-list';
import { pack, widthOf } from './bit-packing';
import {
  BIT_SET,
  BIT_SET_SPARSEST,
  BLOCK_SIZE,
  bitSetBytes,
  blockCountFor,
  lengthFactor,
  POSITION_GROUP,
  skipTableBytes,
} from './postings-format';

const LARGEST_BLOCK_BYTES = 2 + BLOCK_SIZE * 8 + 16;
const VALUES = memory.data(BLOCK_SIZE * 4, 16);

/** Gathers one term's postings, then encodes them as postings-format.ts describes. */
@unmanaged
export class PostingsWriter {
  docs: ByteList = new ByteList();
  freqs: ByteList = new ByteList();
  positionGaps: ByteList = new ByteList();
  /** The encoded postings of the terms so far, until TypeScript drains them. */
  out: ByteList = new ByteList();

  /** `norms` is 0 for a keyword field, which has neither frequencies nor positions. */
  constructor(
    public norms: usize,
    public lengthFactors: usize,
  ) {}

  @inline get isText(): bool {
    return this.norms !== 0;
  }

  /** Writes the skip table and the blocks, and gives their size. */
  writeDocs(): i32 {
    const out = this.out;
    const docFreq = this.docs.intCount;
    const blockCount = blockCountFor(docFreq);
    const tableBytes = skipTableBytes(blockCount, this.isText);
    const start = out.length;
    out.endAt(out.room(tableBytes) + tableBytes);
    // Without positions, nothing else writes the table's last array.
    if (tableBytes > 0) memory.fill(out.data + start, 0, tableBytes);

    for (let block = 0; block < blockCount; block++) {
      const first = block * BLOCK_SIZE;
      const size = min(BLOCK_SIZE, docFreq - first);
      if (blockCount > 1) {
        const table = out.data + start;
        setInt(table, block, this.docs.intAt(first + size - 1));
        setInt(table, blockCount + block, <i32>(out.length - start - tableBytes));
        if (this.isText) setInt(table, 2 * blockCount + block, reinterpret<i32>(this.peak(first, size)));
      }
      this.writeBlock(first, size, blockCount > 1);
    }
    return <i32>(out.length - start);
  }

  /** Follows `writeDocs`, which gave `docsBytes`. Gives the size of the positions. */
  writePositions(docsBytes: i32): i32 {
    const out = this.out;
    const start = out.length;
    const docFreq = this.docs.intCount;
    const blockCount = blockCountFor(docFreq);
    let gaps = this.positionGaps.data;

    for (let block = 0; block < blockCount; block++) {
      if (blockCount > 1) setInt(out.data + start - docsBytes, 3 * blockCount + block, <i32>(out.length - start));
      let left = 0;
      for (let i = block * BLOCK_SIZE; i < min(docFreq, (block + 1) * BLOCK_SIZE); i++) left += this.freqs.intAt(i);
      for (; left > 0; left -= POSITION_GROUP) {
        const count = min(left, POSITION_GROUP);
        const width = widthOf(gaps, count);
        const at = out.room(1 + POSITION_GROUP * 4);
        store<u8>(at, width);
        out.endAt(pack(gaps, count, width, at + 1));
        gaps += count * 4;
      }
    }
    return <i32>(out.length - start);
  }

  /** A keyword occurs once in each of its docs. */
  sumOfFreqs(): i32 {
    if (!this.isText) return this.docs.intCount;
    let sum = 0;
    for (let i = 0; i < this.freqs.intCount; i++) sum += this.freqs.intAt(i);
    return sum;
  }

  clear(): void {
    this.docs.length = 0;
    this.freqs.length = 0;
    this.positionGaps.length = 0;
  }

  free(): void {
    this.docs.free();
    this.freqs.free();
    this.positionGaps.free();
    this.out.free();
    heap.free(changetype<usize>(this));
  }

  private peak(first: i32, size: i32): f32 {
    let peak: f32 = 0;
    for (let i = first; i < first + size; i++) {
      const product = <f32>this.freqs.intAt(i) * lengthFactor(this.lengthFactors, this.norms, this.docs.intAt(i));
      if (product > peak) peak = product;
    }
    return peak;
  }

  /** A bit set's size follows from the skip table, so a term with no table has none. */
  private writeBlock(first: i32, size: i32, hasTable: bool): void {
    const header = this.out.room(LARGEST_BLOCK_BYTES);
    const docs = this.docs.data + first * 4;
    const before = first === 0 ? -1 : intAt(docs, -1);
    let at = header + (this.isText ? 2 : 1);

    if (hasTable && intAt(docs, size - 1) - before <= size * BIT_SET_SPARSEST) {
      store<u8>(header, BIT_SET);
      at = writeBitSet(docs, size, before + 1, at);
    } else {
      for (let i = 0; i < size; i++) setInt(VALUES, i, intAt(docs, i) - (i === 0 ? before : intAt(docs, i - 1)) - 1);
      at = packValues(size, header, at);
    }
    if (this.isText) {
      for (let i = 0; i < size; i++) setInt(VALUES, i, this.freqs.intAt(first + i) - 1);
      at = packValues(size, header + 1, at);
    }
    this.out.endAt(at);
  }
}

function packValues(count: i32, widthByte: usize, out: usize): usize {
  const width = widthOf(VALUES, count);
  store<u8>(widthByte, width);
  return pack(VALUES, count, width, out);
}

function writeBitSet(docs: usize, size: i32, firstPossible: i32, out: usize): usize {
  const bytes = bitSetBytes(firstPossible, intAt(docs, size - 1));
  memory.fill(out, 0, bytes);
  for (let i = 0; i < size; i++) {
    const bit = intAt(docs, i) - (firstPossible & ~63);
    store<u8>(out + (bit >> 3), (<i32>load<u8>(out + (bit >> 3))) | (1 << (bit & 7)));
  }
  return out + bytes;
}
