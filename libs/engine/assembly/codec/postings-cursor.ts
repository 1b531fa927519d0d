import { copyBytes, intAt, setInt } from '../byte-list';
import { packedBytes, packedValue, unpack, unpackSums } from './bit-packing';
import {
  BIT_SET,
  BIT_SET_SPARSEST,
  BLOCK_SIZE,
  bitSetBytes,
  blockCountFor,
  POSITION_GROUP,
  skipTableBytes,
} from './postings-format';

// A cursor's arrays lie after its fields. Each has room for the vectors that are written past its end.
const ARRAY_BYTES = (BLOCK_SIZE + 16) * 4;
const DOCS = 160;
const FREQS = DOCS + ARRAY_BYTES;
const POSITION_STARTS = FREQS + ARRAY_BYTES;
/** For packed docs, the last doc of each eight. For a bit set, how many docs come before each word. */
const SIGNPOSTS = POSITION_STARTS + ARRAY_BYTES;
const OWN_TABLE = SIGNPOSTS + max(16, (BLOCK_SIZE * BIT_SET_SPARSEST) / 64 + 4) * 4;
export const CURSOR_BYTES: i32 = OWN_TABLE + 32;

// What has been decoded of the current block.
const HAS_DOCS = 1;
const HAS_FREQS = 2;
const HAS_SIGNPOSTS = 4;
const HAS_POSITION_STARTS = 8;

/**
 * Reads one term's postings, a block at a time, and decodes only what is asked for.
 * Any doc may be visited at any time, but going forward is fastest.
 */
@unmanaged
export class PostingsCursor {
  isText: bool;
  docFreq: i32;
  blockCount: i32;
  finalDoc: i32;
  /** The skip table. Its first array holds each block's last doc. */
  table: usize;
  blocks: usize;
  positions: usize;
  /** Where `findBlock` starts to look. */
  hint: i32;

  // The current block, which covers the docs from `first` to `last`.
  block: i32;
  first: i32;
  last: i32;
  size: i32;
  decoded: i32;
  docWidth: i32;
  packedDocs: usize;
  freqWidth: i32;
  packedFreqs: usize;

  // The current doc's positions.
  group: usize;
  groupNumber: i32;
  placeInGroup: i32;
  positionsLeft: i32;
  position: i32;

  @inline static at(pointer: usize): PostingsCursor {
    return changetype<PostingsCursor>(pointer);
  }

  @inline get isBitSet(): bool {
    return this.docWidth === BIT_SET;
  }

  /** For a bit set: where the word for doc 0 would be. */
  @inline get words(): usize {
    return this.packedDocs - ((<usize>(this.first >> 6)) << 3);
  }

  @inline get signposts(): usize {
    return changetype<usize>(this) + SIGNPOSTS;
  }

  @inline firstOf(block: i32): i32 {
    return block === 0 ? 0 : intAt(this.table, block - 1) + 1;
  }

  /** See postings-format.ts. Infinite for a term with one block, which stores none. */
  @inline peakOf(block: i32): f32 {
    return reinterpret<f32>(intAt(this.table, 2 * this.blockCount + block));
  }

  open(postings: usize, positions: usize, docFreq: i32, isText: bool): void {
    this.isText = isText;
    this.docFreq = docFreq;
    this.blockCount = blockCountFor(docFreq);
    this.blocks = postings + skipTableBytes(this.blockCount, isText);
    this.positions = positions;
    this.hint = 0;
    this.block = -1;
    this.first = 0;
    this.last = -1;
    this.table = this.blockCount > 1 ? postings : changetype<usize>(this) + OWN_TABLE;
    if (this.blockCount === 1) this.makeOwnTable();
    this.finalDoc = intAt(this.table, this.blockCount - 1);
  }

  /** The block that covers `doc`, which must not be past `finalDoc`. */
  findBlock(doc: i32): i32 {
    let block = doc < this.firstOf(this.hint) ? 0 : this.hint;
    const target = i32x4.splat(doc);
    while (true) {
      const reached = i32x4.bitmask(i32x4.ge_s(v128.load(this.table + block * 4), target));
      if (reached) return (this.hint = block + ctz(reached));
      block += 4;
    }
  }

  @inline moveTo(doc: i32): void {
    if (doc > this.last || doc < this.first) this.load(this.findBlock(doc));
  }

  load(block: i32): void {
    if (block === this.block) return;
    const header = this.blocks + intAt(this.table, this.blockCount + block);
    this.block = block;
    this.first = this.firstOf(block);
    this.last = intAt(this.table, block);
    this.size = min(BLOCK_SIZE, this.docFreq - block * BLOCK_SIZE);
    this.decoded = 0;
    this.docWidth = load<u8>(header);
    this.freqWidth = this.isText ? load<u8>(header, 1) : 0;
    this.packedDocs = header + 1 + <usize>this.isText;
    this.packedFreqs =
      this.packedDocs + (this.isBitSet ? bitSetBytes(this.first, this.last) : packedBytes(this.size, this.docWidth));
  }

  /** The block's docs, with the last one repeated for at least four more places. */
  @inline docs(): usize {
    if (!(this.decoded & HAS_DOCS)) this.decodeDocs();
    return changetype<usize>(this) + DOCS;
  }

  freqs(): usize {
    const freqs = changetype<usize>(this) + FREQS;
    if (!(this.decoded & HAS_FREQS)) unpack(this.packedFreqs, this.size, this.freqWidth, 1, freqs);
    this.decoded |= HAS_FREQS;
    return freqs;
  }

  @inline freqAt(slot: i32): i32 {
    return packedValue(this.packedFreqs, slot, this.freqWidth) + 1;
  }

  /** Must come before `slotInBitSet` and `slotInDocs`. */
  @inline placeSignposts(): void {
    if (!(this.decoded & HAS_SIGNPOSTS)) this.decodeSignposts();
  }

  /** How many of the block's docs come before `doc`, which the block must cover. */
  @inline slotOf(doc: i32): i32 {
    this.placeSignposts();
    return this.isBitSet ? this.slotInBitSet(doc) : this.slotInDocs(doc);
  }

  @inline slotInBitSet(doc: i32): i32 {
    const word = (doc >> 6) - (this.first >> 6);
    const earlier = load<u64>(this.packedDocs + word * 8) & (((<u64>1) << doc) - 1);
    return intAt(this.signposts, word) + <i32>popcnt(earlier);
  }

  /** Counts smaller signposts, then smaller docs among the eight that they point at. It has no branch to mispredict. */
  @inline slotInDocs(doc: i32): i32 {
    const target = i32x4.splat(doc);
    const low = smallerOfEight(this.signposts, target);
    const high = smallerOfEight(this.signposts + 32, target);
    const eight = popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high))) << 3;
    return eight + popcnt(i16x8.bitmask(smallerOfEight(changetype<usize>(this) + DOCS + eight * 4, target)));
  }

  /** Prepares `nextPosition` for the doc in `slot`. */
  startPositions(slot: i32): void {
    const starts = changetype<usize>(this) + POSITION_STARTS;
    if (!(this.decoded & HAS_POSITION_STARTS)) {
      setInt(starts, 0, 0);
      unpackSums(this.packedFreqs, this.size, this.freqWidth, 0, starts + 4);
      this.decoded |= HAS_POSITION_STARTS;
      this.groupNumber = i32.MAX_VALUE;
    }
    const start = intAt(starts, slot);
    const wanted = start >> 4;
    let group = this.group;
    let number = this.groupNumber;
    if (number > wanted) {
      group = this.positions + intAt(this.table, 3 * this.blockCount + this.block);
      number = 0;
    }
    for (; number < wanted; number++) group = groupAfter(group);
    this.group = group;
    this.groupNumber = wanted;
    this.placeInGroup = start & (POSITION_GROUP - 1);
    this.positionsLeft = intAt(starts, slot + 1) - start;
    this.position = 0;
  }

  /** Only while `positionsLeft` is above zero. */
  @inline nextPosition(): i32 {
    if (this.placeInGroup === POSITION_GROUP) {
      this.group = groupAfter(this.group);
      this.groupNumber++;
      this.placeInGroup = 0;
    }
    this.positionsLeft--;
    return (this.position += packedValue(this.group + 1, this.placeInGroup++, load<u8>(this.group)));
  }

  /** A term with one block stores no skip table. Making one up spares every other method the special case. */
  private makeOwnTable(): void {
    v128.store(this.table, i32x4(0, 0, 0x7f800000, 0));
    this.load(0);
    this.last = intAt(this.docs(), this.size - 1);
    setInt(this.table, 0, this.last);
  }

  private decodeDocs(): void {
    const docs = changetype<usize>(this) + DOCS;
    if (this.isBitSet) {
      let at = docs;
      for (let base = this.first & ~63, from = this.packedDocs; base <= this.last; base += 64, from += 8) {
        for (let word = load<u64>(from); word; word &= word - 1, at += 4) store<i32>(at, base + <i32>ctz(word));
      }
    } else {
      unpackSums(this.packedDocs, this.size, this.docWidth, this.first - 1, docs);
    }
    const padding = i32x4.splat(intAt(docs, this.size - 1));
    v128.store(docs + this.size * 4, padding);
    v128.store(docs + this.size * 4, padding, 16);
    this.decoded |= HAS_DOCS;
  }

  private decodeSignposts(): void {
    if (this.isBitSet) {
      let docsBefore = 0;
      for (let from = this.packedDocs, at = this.signposts; from < this.packedFreqs; from += 8, at += 4) {
        store<i32>(at, docsBefore);
        docsBefore += <i32>popcnt(load<u64>(from));
      }
    } else {
      const docs = this.docs();
      const lastSlot = this.size - 1;
      for (let i = 0; i < BLOCK_SIZE / 8; i++) setInt(this.signposts, i, intAt(docs, min(i * 8 + 7, lastSlot)));
    }
    this.decoded |= HAS_SIGNPOSTS;
  }
}

/** Eight 16-bit lanes, set where the value is below the target. */
function smallerOfEight(values: usize, target: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(values), target), i32x4.lt_s(v128.load(values, 16), target));
}

function groupAfter(group: usize): usize {
  return group + 1 + <usize>load<u8>(group) * (POSITION_GROUP / 8);
}

/** `positions` may be 0 if none will be read. */
export function openCursor(cursor: usize, postings: usize, positions: usize, docFreq: i32, isText: bool): void {
  PostingsCursor.at(cursor).open(postings, positions, docFreq, isText);
}

/** Writes all the term's docs to `out`. */
export function listDocs(pointer: usize, out: usize): void {
  const cursor = PostingsCursor.at(pointer);
  for (let block = 0; block < cursor.blockCount; block++) {
    cursor.load(block);
    copyBytes(out + block * BLOCK_SIZE * 4, cursor.docs(), cursor.size * 4);
  }
}
