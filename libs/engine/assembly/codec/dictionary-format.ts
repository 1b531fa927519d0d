// A field's terms, in order, in blocks of 32. A term's ordinal is its place in that order.
//
//   block   varint  the size of the names
//           names   for each term: varint bytes shared with the term before, varint bytes that follow, those bytes
//           infos   for each term: varint docFreq, varint size of its docs, and for text varint size of its positions
//
// `ant` and `apple`, in a keyword field, with one doc and two bytes of postings each:
//
//   0b   00 03 61 6e 74   01 04 70 70 6c 65   01 02   01 02
//
// The index finds the block. A block's separator is the shortest prefix of its first term that is above every earlier
// term.
//
//   keys        for each block, a u64 that sorts as its separator's first eight bytes
//   entries     for each block and one more: u32 where it starts, u32 where its separator starts,
//               f64 where its first term's postings start
//   separators  their bytes

export const TERMS_PER_BLOCK: i32 = 32;
export const INDEX_ENTRY_BYTES: i32 = 16;
