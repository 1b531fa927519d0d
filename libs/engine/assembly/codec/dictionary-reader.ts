import { copyBytes } from '../byte-list';
import { INDEX_ENTRY_BYTES } from './dictionary-format';
import { compareTerms, sharedPrefix, sortKey } from './term-bytes';
import { varintAt, varintBytes } from './varint';

/** What the kernels tell TypeScript about one term. src/codec/term-block.ts reads the same layout. */
@unmanaged
export class TermRecord {
  /** From the start of the block's postings. */
  postingsOffset: f64;
  docFreq: i32;
  docsBytes: i32;
  positionsBytes: i32;
  /** The term's place in its block. */
  slot: i32;
  name: usize;
  nameLength: i32;
  /** The automaton's verdict, in a walk. */
  accepted: i32;
  padding: i32;

  @inline static at(records: usize, index: i32): TermRecord {
    return changetype<TermRecord>(records + index * offsetof<TermRecord>());
  }
}

/** The only block that could hold `term`: the last whose separator is not above it. */
export function findTermBlock(index: usize, blockCount: i32, term: usize, length: i32): i32 {
  const key = sortKey(term, length);
  const entries = index + blockCount * 8;
  const separators = entries + (blockCount + 1) * INDEX_ENTRY_BYTES;
  let block = 0;
  for (let span = blockCount; span > 1;) {
    const half = span >> 1;
    const middle = block + half;
    const middleKey = load<u64>(index + middle * 8);
    let notAbove = middleKey < key;
    if (middleKey === key) {
      const start = load<i32>(entries + middle * INDEX_ENTRY_BYTES, 4);
      const end = load<i32>(entries + (middle + 1) * INDEX_ENTRY_BYTES, 4);
      notAbove = compareTerms(separators + start, end - start, term, length) <= 0;
    }
    block = select(middle, block, notAbove);
    span -= half;
  }
  return block;
}

export function namesOf(block: usize): usize {
  return block + varintBytes(varintAt(block));
}

/** Looks for `term` without rebuilding any name. Fills in `record` and gives 1 if it is there. */
export function seekTerm(block: usize, termCount: i32, isText: bool, term: usize, length: i32, record: usize): i32 {
  let at = namesOf(block);
  // How much of `term` the previous name, which was below it, shares.
  let matched = 0;
  for (let slot = 0; slot < termCount; slot++) {
    const shared = inline.always(varintAt(at));
    at += varintBytes(shared);
    const suffixLength = inline.always(varintAt(at));
    at += varintBytes(suffixLength);

    if (shared < matched) return 0;
    if (shared === matched) {
      const more = inline.always(sharedPrefix(at, suffixLength, term + matched, length - matched));
      matched += more;
      if (matched === length) {
        if (more < suffixLength) return 0;
        TermRecord.at(record, 0).slot = slot;
        readInfos(block, isText, record, 1);
        return 1;
      }
      if (more < suffixLength && load<u8>(at + more) > load<u8>(term + matched)) return 0;
    }
    at += suffixLength;
  }
  return 0;
}

/** Fills in a record for each term of the block. Their names go to `names`, one after the other. */
export function readTermBlock(block: usize, termCount: i32, isText: bool, records: usize, names: usize): void {
  let at = namesOf(block);
  let previous = names;
  for (let slot = 0; slot < termCount; slot++) {
    const shared = varintAt(at);
    at += varintBytes(shared);
    const suffixLength = varintAt(at);
    at += varintBytes(suffixLength);
    copyBytes(names, previous, shared);
    copyBytes(names + shared, at, suffixLength);
    at += suffixLength;

    const record = TermRecord.at(records, slot);
    record.slot = slot;
    record.name = previous = names;
    record.nameLength = shared + suffixLength;
    names += record.nameLength;
  }
  readInfos(block, isText, records, termCount);
}

/** Completes records that have their slots, in ascending order. */
export function readInfos(block: usize, isText: bool, records: usize, count: i32): void {
  let at = namesOf(block) + varintAt(block);
  let offset: u64 = 0;
  for (let slot = 0, done = 0; done < count; slot++) {
    const docFreq = inline.always(varintAt(at));
    at += varintBytes(docFreq);
    const docsBytes = inline.always(varintAt(at));
    at += varintBytes(docsBytes);
    let positionsBytes = 0;
    if (isText) {
      positionsBytes = inline.always(varintAt(at));
      at += varintBytes(positionsBytes);
    }

    const record = TermRecord.at(records, done);
    if (record.slot === slot) {
      record.postingsOffset = <f64>(<i64>offset);
      record.docFreq = docFreq;
      record.docsBytes = docsBytes;
      record.positionsBytes = positionsBytes;
      done++;
    }
    offset += <u64>docsBytes + <u64>positionsBytes;
  }
}
