// Learns a table (pair-table.ts) from a sample, in one pass: the sample is encoded with the table so far, and two
// codes that have followed each other often enough become a new one.
import { ByteList, intAt, setInt } from '../byte-list';
import { allocate, allocateZeroed, release } from '../memory';
import { pack } from './bit-packing';
import {
  BYTE_CODES,
  codeWidth,
  defineByteCodes,
  defineCode,
  lengthsOf,
  LONGEST_SYMBOL,
  pairTableBytes,
  symbolOf,
} from './pair-table';
import { leadingBytes } from './term-bytes';

/** Hash slots for each code. A symbol whose slot is taken is not learnt, so a look-up never has to probe. */
const SLOTS_PER_CODE = 2;
const ENOUGH_SIGHTINGS = 4;
const CODES_AT_ONCE = 128;
const CODES = memory.data(CODES_AT_ONCE * 4, 16);

@unmanaged
class Slot {
  symbol: u64;
  /** The symbol's length in the high half and its code in the low, so that a longer match is a larger number. */
  match: u64;
}

@unmanaged
class PairEncoder {
  codeCount: i32 = BYTE_CODES;
  pairs: ByteList = new ByteList();
  out: ByteList = new ByteList();
  table: usize;
  lengths: usize;
  /** Turns a 32-bit hash into a slot. */
  shift: i32;
  slots: usize;
  /** By the hash of a pair of codes: the pair, and how often it has been seen. A newcomer wears a count down. */
  tallies: usize;

  /** `capacity` is a power of two, from 512 to 65,536. */
  constructor(public capacity: i32) {
    const slotCount = capacity * SLOTS_PER_CODE;
    this.table = allocate(pairTableBytes(capacity));
    this.lengths = lengthsOf(this.table, capacity);
    this.shift = clz(slotCount) + 1;
    this.slots = allocateZeroed(slotCount * offsetof<Slot>());
    this.tallies = allocateZeroed(slotCount * 8);
    defineByteCodes(this.table, this.lengths);
  }

  @inline lengthOf(code: i32): i32 {
    return load<u8>(this.lengths + code);
  }

  @inline slotFor(symbol: u64): Slot {
    return changetype<Slot>(this.slots + (mix(symbol) >> this.shift) * offsetof<Slot>());
  }

  @inline longer(match: i32, symbol: u64): i32 {
    const slot = this.slotFor(symbol);
    return max(match, i32(slot.match) & -i32(slot.symbol === symbol));
  }

  /**
   * The longest symbol that the text starts with, as in `Slot.match`. Trying every length at once is faster than
   * stopping at the first that fits, which cannot be predicted. No symbol ends in a zero, so none passes the end.
   */
  @inline longestAt(text: usize, left: i32): i32 {
    const head = leadingBytes(text, left);
    let match = (1 << 16) | i32(head & 0xff);
    match = this.longer(match, head & 0xffff);
    match = this.longer(match, head & 0xffffff);
    match = this.longer(match, head & 0xffffffff);
    match = this.longer(match, head & 0xffffffffff);
    match = this.longer(match, head & 0xffffffffffff);
    match = this.longer(match, head & 0xffffffffffffff);
    return this.longer(match, head);
  }

  /** Counts the pair. Gives its new code if this was often enough, or else `right`. */
  tally(left: i32, right: i32): i32 {
    const length = this.lengthOf(left) + this.lengthOf(right);
    if (length > LONGEST_SYMBOL || right === 0) return right;
    const pair = left | (right << 16);
    const tally = this.tallies + (mix(u64(u32(pair))) >> this.shift) * 8;
    const count = intAt(tally, 1);
    if (intAt(tally, 0) !== pair && count > 1) {
      setInt(tally, 1, count - 1);
      return right;
    }
    const seen = intAt(tally, 0) === pair ? count + 1 : 1;
    setInt(tally, 0, pair);
    setInt(tally, 1, seen < ENOUGH_SIGHTINGS ? seen : 0);
    return seen >= ENOUGH_SIGHTINGS && this.define(left, right, length) ? this.codeCount - 1 : right;
  }

  private define(left: i32, right: i32, length: i32): bool {
    const code = this.codeCount;
    defineCode(this.table, this.lengths, code, left, right);
    const slot = this.slotFor(symbolOf(this.table, code));
    if (slot.match !== 0) return false;
    slot.symbol = symbolOf(this.table, code);
    slot.match = (length << 16) | code;
    this.pairs.pushInt(left | (right << 16));
    this.codeCount++;
    return true;
  }
}

function mix(value: u64): u32 {
  return u32((value * 0x9e3779b97f4a7c15) >> 32);
}

export function newPairEncoder(capacity: i32): usize {
  return changetype<usize>(new PairEncoder(capacity));
}

export function freePairEncoder(pointer: usize): void {
  const encoder = changetype<PairEncoder>(pointer);
  encoder.pairs.free();
  encoder.out.free();
  release(encoder.table);
  release(encoder.slots);
  release(encoder.tallies);
  heap.free(pointer);
}

/** Gives 0 once the table is full. */
export function learnPairs(pointer: usize, text: usize, length: i32): i32 {
  const encoder = changetype<PairEncoder>(pointer);
  for (let at = 0, previous = -1; at < length && encoder.codeCount < encoder.capacity;) {
    const code = encoder.longestAt(text + at, length - at) & 0xffff;
    at += encoder.lengthOf(code);
    previous = previous < 0 ? code : encoder.tally(previous, code);
  }
  return encoder.capacity - encoder.codeCount;
}

/** The list of pairs, as `expandPairs` takes it. */
export function learntPairs(pointer: usize): usize {
  return changetype<usize>(changetype<PairEncoder>(pointer).pairs);
}

/** The list of encoded records. TypeScript empties it as it writes them out. */
export function encodedRecords(pointer: usize): usize {
  return changetype<usize>(changetype<PairEncoder>(pointer).out);
}

/** Adds the record's codes, or its very bytes if those are no more. Gives how many bytes it added. */
export function encodePairs(pointer: usize, text: usize, length: i32): i32 {
  const encoder = changetype<PairEncoder>(pointer);
  const out = encoder.out;
  const width = codeWidth(encoder.codeCount);
  const start = out.length;
  for (let at = 0; at < length;) {
    let count = 0;
    for (; count < CODES_AT_ONCE && at < length; count++) {
      const match = encoder.longestAt(text + at, length - at);
      setInt(CODES, count, match & 0xffff);
      at += match >> 16;
    }
    out.endAt(pack(CODES, count, width, out.room(CODES_AT_ONCE * 2)));
  }
  if (i32(out.length - start) >= length) {
    out.length = start;
    out.append(text, length);
  }
  return i32(out.length - start);
}
