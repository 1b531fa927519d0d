// One term's postings:
//
//   skip table   Only with more than one block. Four-byte arrays with one entry for each block:
//                its last doc, where it starts, and for text its peak and where its positions start.
//   blocks       Of 128 docs; the last may be shorter.
//                  byte   BIT_SET, or the width of the packed gaps
//                  byte   text only: the width of the packed frequencies
//                  docs   each gap minus one; or 64-bit words of a bit set, from the word that holds the doc after
//                         the last block's last, to the word that holds this block's last
//                  freqs  text only: each frequency minus one
//   positions    Text only, and optional. For each block, every doc's positions as gaps from 0, in groups of 16:
//                a width byte, then the packed gaps.
//
// A word at position 4 of doc 2, and at 1 and 3 of doc 7, has gaps 2, 4, frequencies 0, 1 and positions 4, 1, 2:
//
//   03 01 22 02   03 8c 00
//
// A block's peak is the highest `frequency × lengthFactor` in it. BM25 rises with that product, so one number
// bounds the block's scores.

export const BLOCK_SIZE = 128;
export const POSITION_GROUP = 16;
export const BIT_SET = 0xff;

/**
 * A block is a bit set when at least one doc in this many is in it. Packed gaps are smaller below one in five, but
 * few terms are this common, nearly every slow query has one, and a bit set is tested and counted without decoding.
 */
export const BIT_SET_SPARSEST = 24;

export function blockCountFor(docFreq: i32): i32 {
  return (docFreq + BLOCK_SIZE - 1) >> 7;
}

export function skipTableBytes(blockCount: i32, isText: bool): usize {
  return blockCount === 1 ? 0 : <usize>blockCount * (isText ? 16 : 8);
}

/** The size of a bit set that covers the docs from `first` to `last`. */
export function bitSetBytes(first: i32, last: i32): usize {
  return (<usize>((last >> 6) - (first >> 6) + 1)) << 3;
}

/** `norms` has one byte for each doc, which picks one of the 256 `lengthFactors`. */
export function lengthFactor(lengthFactors: usize, norms: usize, doc: i32): f32 {
  return load<f32>(lengthFactors + ((<usize>load<u8>(norms + doc)) << 2));
}
