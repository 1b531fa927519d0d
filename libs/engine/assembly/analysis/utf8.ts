const REPLACEMENT: u32 = 0xfffd;
const LAST_CODE_POINT: u32 = 0x10ffff;

/** How many bytes the last call of `decode` read. */
export let decodedBytes: usize = 0;

/** The code point at `at`. A byte that starts no sequence ending by `end` reads as U+FFFD. */
export function decode(at: usize, end: usize): u32 {
  const lead: u32 = load<u8>(at);
  decodedBytes = 1;
  if (lead < 0x80) return lead;

  const length: usize = clz<u32>(~(lead << 24));
  if (length < 2 || length > 4 || at + length > end) return REPLACEMENT;
  let codePoint = lead & (0x7f >> (length as u32));
  for (let i: usize = 1; i < length; i++) {
    const next: u32 = load<u8>(at + i);
    if ((next & 0xc0) !== 0x80) return REPLACEMENT;
    codePoint = (codePoint << 6) | (next & 0x3f);
  }
  if (codePoint > LAST_CODE_POINT) return REPLACEMENT;
  decodedBytes = length;
  return codePoint;
}

/** Writes the code point, and gives the end of what it wrote. */
export function encode(codePoint: u32, out: usize): usize {
  if (codePoint < 0x80) {
    store<u8>(out, codePoint);
    return out + 1;
  }
  const length: u32 = codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  for (let i = length - 1; i > 0; i--) {
    store<u8>(out + i, 0x80 | (codePoint & 0x3f));
    codePoint >>= 6;
  }
  store<u8>(out, (0xf00 >> length) | codePoint);
  return out + length;
}

/** How many UTF-16 units the well-formed UTF-8 from `start` to `end` stands for. */
export function utf16Length(start: usize, end: usize): i32 {
  let units = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const inside = end - at < 16 ? (1 << ((end - at) as i32)) - 1 : 0xffff;
    const leads = i8x16.bitmask(i8x16.gt_s(bytes, i8x16.splat(0xbf as i8)));
    const pairs = i8x16.bitmask(i8x16.ge_u(bytes, i8x16.splat(0xf0 as i8)));
    units += popcnt(leads & inside) + popcnt(pairs & inside);
  }
  return units;
}
