// Tells that a segment lacks an id, without its dictionary. It is a Bloom filter of 64-bit words, one for every four
// docs, in which each id sets five bits of one word. About one absent id in 200 passes.
//
//   hash   starts as the id's length in bytes. For each 8 bytes of the id, little-endian and padded with zeros:
//          hash = mix(hash xor bytes), where mix is the finaliser of SplitMix64
//   word   (the hash's high 32 bits × the number of words) >> 32
//   bits   each of the hash's five lowest groups of 6 bits numbers one
import { setInt } from '../byte-list';
import { leadingBytes } from './term-bytes';

const DOCS_PER_WORD = 4;
const BITS_PER_ID: u64 = 5;

export function idFilterBytes(maxDoc: i32): i32 {
  return ((maxDoc - 1) / DOCS_PER_WORD + 1) * 8;
}

export function hashId(id: usize, length: i32): u64 {
  let hash = u64(length);
  for (let at = 0; at < length; at += 8) {
    hash ^= leadingBytes(id + at, length - at);
    hash = (hash ^ (hash >> 30)) * 0xbf58476d1ce4e5b9;
    hash = (hash ^ (hash >> 27)) * 0x94d049bb133111eb;
    hash ^= hash >> 31;
  }
  return hash;
}

/** Where the hash's word is, from the start of the filter. */
export function idWordOffset(hash: u64, filterBytes: i32): i32 {
  return i32(((hash >> 32) * u64(filterBytes >> 3)) >> 32) << 3;
}

function bitsOf(hash: u64): u64 {
  let bits: u64 = 0;
  // A shift goes by the lowest six bits of its count.
  for (let i: u64 = 0; i < BITS_PER_ID; i++) bits |= u64(1) << (hash >> (i * 6));
  return bits;
}

export function addId(filter: usize, filterBytes: i32, hash: u64): void {
  const word = filter + idWordOffset(hash, filterBytes);
  store<u64>(word, load<u64>(word) | bitsOf(hash));
}

export function wordMayHold(word: usize, hash: u64): bool {
  return (bitsOf(hash) & ~load<u64>(word)) === 0;
}

/** Writes the places of the hashes that pass the filter, and gives their number. */
export function siftIds(filter: usize, filterBytes: i32, hashes: usize, count: i32, places: usize): i32 {
  let passed = 0;
  for (let i = 0; i < count; i++) {
    const hash = load<u64>(hashes + i * 8);
    setInt(places, passed, i);
    passed += i32(wordMayHold(filter + idWordOffset(hash, filterBytes), hash));
  }
  return passed;
}
