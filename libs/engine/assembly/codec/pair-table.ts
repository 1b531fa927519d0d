// Byte-pair encoding. Codes 0 to 255 stand for themselves, and each later code for two earlier ones joined, up to 8
// bytes in all. Decoding a code is then one 64-bit copy, and needs nothing of the records before it.
import { packedValue } from './bit-packing';

export const BYTE_CODES = 256;
export const LONGEST_SYMBOL = 8;

/** A table holds 8 bytes for each code's symbol, then one byte for each symbol's length. */
export function pairTableBytes(codeCount: i32): i32 {
  return codeCount * (LONGEST_SYMBOL + 1);
}

/** Padded with zeros. */
export function symbolOf(table: usize, code: i32): u64 {
  return load<u64>(table + code * LONGEST_SYMBOL);
}

export function lengthsOf(table: usize, codeCount: i32): usize {
  return table + codeCount * LONGEST_SYMBOL;
}

export function defineByteCodes(table: usize, lengths: usize): void {
  for (let code = 0; code < BYTE_CODES; code++) {
    store<u64>(table + code * LONGEST_SYMBOL, code);
    store<u8>(lengths + code, 1);
  }
}

export function defineCode(table: usize, lengths: usize, code: i32, left: i32, right: i32): void {
  const leftLength: i32 = load<u8>(lengths + left);
  store<u64>(table + code * LONGEST_SYMBOL, symbolOf(table, left) | (symbolOf(table, right) << (leftLength * 8)));
  store<u8>(lengths + code, leftLength + load<u8>(lengths + right));
}

/** `pairs` has two 16-bit codes for each code from 256 on. */
export function expandPairs(pairs: usize, codeCount: i32, table: usize): void {
  const lengths = lengthsOf(table, codeCount);
  defineByteCodes(table, lengths);
  for (let code = BYTE_CODES; code < codeCount; code++, pairs += 4) {
    defineCode(table, lengths, code, load<u16>(pairs), load<u16>(pairs, 2));
  }
}

export function codeWidth(codeCount: i32): i32 {
  return 32 - clz(codeCount - 1);
}

/** A record is its codes, bit-packed. A code is at least a byte wide, so the size says how many there are. */
function codesIn(packedBytes: i32, width: i32): i32 {
  return i32((i64(packedBytes) * 8) / width);
}

export function decodedSize(table: usize, codeCount: i32, packed: usize, packedBytes: i32): i32 {
  const width = codeWidth(codeCount);
  const lengths = lengthsOf(table, codeCount);
  let size = 0;
  for (let i = 0, count = codesIn(packedBytes, width); i < count; i++)
    size += load<u8>(lengths + codeAt(packed, i, width));
  return size;
}

export function decodePairs(table: usize, codeCount: i32, packed: usize, packedBytes: i32, out: usize): void {
  const width = codeWidth(codeCount);
  const lengths = lengthsOf(table, codeCount);
  for (let i = 0, count = codesIn(packedBytes, width); i < count; i++) {
    const code = codeAt(packed, i, width);
    store<u64>(out, symbolOf(table, code));
    out += load<u8>(lengths + code);
  }
}

/** Steps by whole bytes first, since a long record has more bits than 32 can count. */
function codeAt(packed: usize, index: i32, width: i32): i32 {
  return packedValue(packed + (index >> 3) * width, index & 7, width);
}
