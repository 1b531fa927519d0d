// Terms are UTF-8, and their order is that of their bytes, which is also that of their code points.

export function sharedPrefix(a: usize, aLength: i32, b: usize, bLength: i32): i32 {
  const length = min(aLength, bLength);
  for (let at = 0; at < length; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (differing) return min(at + ctz(differing), length);
  }
  return length;
}

export function compareTerms(a: usize, aLength: i32, b: usize, bLength: i32): i32 {
  const shared = inline.always(sharedPrefix(a, aLength, b, bLength));
  if (shared === aLength || shared === bLength) return aLength - bLength;
  return <i32>load<u8>(a + shared) - <i32>load<u8>(b + shared);
}

/** The first eight bytes as they lie in memory, with zeros for those past the end. */
export function leadingBytes(term: usize, length: i32): u64 {
  const bytes = load<u64>(term);
  return select<u64>(bytes, bytes & (((<u64>1) << (length << 3)) - 1), length >= 8);
}

/** A number that sorts as the term's first eight bytes do. */
export function sortKey(term: usize, length: i32): u64 {
  return bswap<u64>(leadingBytes(term, length));
}
