// Bit sets of docs. Each is given by where the bit for doc 0 is, or would be, so a window's bits and a whole
// segment's are read alike. Ranges that are combined or counted start and end on multiples of 128.
import { intAt, setInt } from '../byte-list';
import { applyMatches, MATCHES, setScores } from './batch';

export function hasBit(bits: usize, doc: i32): i32 {
  return ((<i32>load<u8>(bits + (doc >> 3))) >> (doc & 7)) & 1;
}

export function setBit(bits: usize, doc: i32): void {
  store<u8>(bits + (doc >> 3), (<i32>load<u8>(bits + (doc >> 3))) | (1 << (doc & 7)));
}

/** The first set doc from `from` on, or `maxDoc`. */
export function nextBit(bits: usize, from: i32, maxDoc: i32): i32 {
  let mask: u64 = u64.MAX_VALUE << from;
  for (let base = from & ~63; base < maxDoc; base += 64, mask = u64.MAX_VALUE) {
    const word = load<u64>(bits + (base >> 3)) & mask;
    if (word) return base + i32(ctz(word));
  }
  return maxDoc;
}

/** The last set doc before `before`, or -1. */
export function previousBit(bits: usize, before: i32): i32 {
  let mask: u64 = ~(u64.MAX_VALUE << before);
  for (let base = before & ~63; base >= 0; base -= 64, mask = u64.MAX_VALUE) {
    const word = load<u64>(bits + (base >> 3)) & mask;
    if (word) return base + 63 - i32(clz(word));
  }
  return -1;
}

export function clearBits(bits: usize, from: i32, to: i32): void {
  memory.fill(bits + (from >> 3), 0, (to - from) >> 3);
}

/** Sets every bit from `from` up to `to`, which may end anywhere. */
export function setBits(bits: usize, from: i32, to: i32): void {
  memory.fill(bits + (from >> 3), 0xff, (to - from) >> 3);
  for (let doc = to & ~7; doc < to; doc++) setBit(bits, doc);
}

export function orBits(bits: usize, other: usize, from: i32, to: i32): void {
  for (let at = from >> 3; at < to >> 3; at += 16) {
    v128.store(bits + at, v128.or(v128.load(bits + at), v128.load(other + at)));
  }
}

export function andBits(bits: usize, other: usize, from: i32, to: i32): void {
  for (let at = from >> 3; at < to >> 3; at += 16) {
    v128.store(bits + at, v128.and(v128.load(bits + at), v128.load(other + at)));
  }
}

export function andNotBits(bits: usize, other: usize, from: i32, to: i32): void {
  for (let at = from >> 3; at < to >> 3; at += 16) {
    v128.store(bits + at, v128.andnot(v128.load(bits + at), v128.load(other + at)));
  }
}

export function countBits(bits: usize, from: i32, to: i32): i32 {
  let count: u64 = 0;
  for (let at = from >> 3; at < to >> 3; at += 16)
    count += popcnt(load<u64>(bits + at)) + popcnt(load<u64>(bits + at, 8));
  return <i32>count;
}

/** Fills a batch with the set docs in any range. Gives its size. */
export function collectBits(bits: usize, from: i32, to: i32, score: f64, batch: usize): i32 {
  let size = 0;
  let mask: u64 = (<u64>-1) << from;
  for (let base = from & ~63; base < to; base += 64, mask = -1) {
    for (let word = load<u64>(bits + (base >> 3)) & mask; word; word &= word - 1) {
      setInt(batch, size++, base + <i32>ctz(word));
    }
  }
  while (size > 0 && intAt(batch, size - 1) >= to) size--;
  setScores(batch, size, score);
  return size;
}

export function markBatch(bits: usize, batch: usize, size: i32): void {
  for (let i = 0; i < size; i++) setBit(bits, intAt(batch, i));
}

export function applyBits(role: i32, bits: usize, score: f64, batch: usize, size: i32, floor: f64): i32 {
  let count = 0;
  for (let place = 0; place < size; place++) {
    setInt(MATCHES, count, place);
    count += hasBit(bits, intAt(batch, place));
  }
  setScores(MATCHES, count, score);
  return applyMatches(role, batch, size, count, floor);
}

/** Sets the bits of the docs, up to `maxDoc`, whose norm is not zero. */
export function markNorms(bits: usize, norms: usize, maxDoc: i32): void {
  for (let doc = 0; doc < maxDoc; doc += 16) {
    const present = i8x16.bitmask(i8x16.ne(v128.load(norms + doc), i8x16.splat(0)));
    store<u16>(bits + (doc >> 3), present & ((1 << min(16, maxDoc - doc)) - 1));
  }
}

/** How many of a list of docs are set. */
export function countListed(bits: usize, docs: usize, size: i32): i32 {
  let count = 0;
  for (let i = 0; i < size; i++) count += hasBit(bits, intAt(docs, i));
  return count;
}
