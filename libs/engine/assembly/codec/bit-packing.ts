// Integers of one width, one after the other, lowest bit first. Any one value can be read alone, and eight values
// always fill whole bytes, so one shuffle for each width unpacks all of them.
import { intAt, setInt } from '../byte-list';

/** A value that starts at any bit of a byte fits one 32-bit lane up to this width. */
const WIDEST_IN_A_LANE = 25;

/** For each width, and each half of eight values: the bytes to gather, then the factors that left-align them. */
const RECIPE_BYTES = 64;
const RECIPES = memory.data((WIDEST_IN_A_LANE + 1) * RECIPE_BYTES, 16);

for (let width = 1; width <= WIDEST_IN_A_LANE; width++) {
  for (let value = 0; value < 8; value++) {
    const half = value >> 2;
    const bit = value * width - half * (width >> 1) * 8;
    const lane = RECIPES + width * RECIPE_BYTES + half * 32 + (value & 3) * 4;
    store<u32>(lane, 0x03020100 + (bit >> 3) * 0x01010101);
    store<u32>(lane, 1 << (32 - width - (bit & 7)), 16);
  }
}

export function packedBytes(count: i32, width: i32): usize {
  return <usize>((count * width + 7) >> 3);
}

/** The width that holds every one of the values. */
export function widthOf(values: usize, count: i32): i32 {
  let all = 0;
  for (let i = 0; i < count; i++) all |= intAt(values, i);
  return 32 - clz(all);
}

/** Gives the end of the packed bytes. Writes up to 8 bytes past it. */
export function pack(values: usize, count: i32, width: i32, out: usize): usize {
  let pending: u64 = 0;
  let pendingBits = 0;
  let at = out;
  for (let i = 0; i < count; i++) {
    pending |= (<u64>intAt(values, i)) << pendingBits;
    pendingBits += width;
    store<u64>(at, pending);
    at += pendingBits >> 3;
    pending >>= pendingBits & ~7;
    pendingBits &= 7;
  }
  return out + packedBytes(count, width);
}

export function packedValue(packed: usize, index: i32, width: i32): i32 {
  const bit = index * width;
  return (<i32>(load<u64>(packed + (bit >> 3)) >> (bit & 7))) & ((1 << width) - 1);
}

/** Writes each value plus `bias`, and up to seven meaningless ones after them. */
export function unpack(packed: usize, count: i32, width: i32, bias: i32, out: usize): void {
  inline.always(unpackAs(false, packed, count, width, bias, 0, out));
}

/** Writes running totals from `start`, each value counting as itself plus one: gaps become doc numbers. */
export function unpackSums(packed: usize, count: i32, width: i32, start: i32, out: usize): void {
  inline.always(unpackAs(true, packed, count, width, 1, start, out));
}

function unpackAs(summed: bool, packed: usize, count: i32, width: i32, bias: i32, start: i32, out: usize): void {
  if (width > WIDEST_IN_A_LANE) {
    for (let i = 0, total = start; i < count; i++) {
      total = (summed ? total : 0) + packedValue(packed, i, width) + bias;
      setInt(out, i, total);
    }
    return;
  }

  const recipe = RECIPES + width * RECIPE_BYTES;
  const lowBytes = v128.load(recipe);
  const lowFactors = v128.load(recipe, 16);
  const highBytes = v128.load(recipe, 32);
  const highFactors = v128.load(recipe, 48);
  const biases = i32x4.splat(bias);
  let total = i32x4.splat(start);
  for (let at = out, from = packed, end = out + count * 4; at < end; at += 32, from += width) {
    let low = i32x4.mul(i8x16.swizzle(v128.load(from), lowBytes), lowFactors);
    let high = i32x4.mul(i8x16.swizzle(v128.load(from + (width >> 1)), highBytes), highFactors);
    low = i32x4.add(i32x4.shr_u(low, 32 - width), biases);
    high = i32x4.add(i32x4.shr_u(high, 32 - width), biases);
    if (summed) {
      low = i32x4.add(runningTotals(low), total);
      high = i32x4.add(runningTotals(high), v128.shuffle<i32>(low, low, 3, 3, 3, 3));
      total = v128.shuffle<i32>(high, high, 3, 3, 3, 3);
    }
    v128.store(at, low);
    v128.store(at, high, 16);
  }
}

function runningTotals(values: v128): v128 {
  const zero = i32x4.splat(0);
  const pairs = i32x4.add(values, v128.shuffle<i32>(zero, values, 3, 4, 5, 6));
  return i32x4.add(pairs, v128.shuffle<i32>(zero, pairs, 2, 3, 4, 5));
}
