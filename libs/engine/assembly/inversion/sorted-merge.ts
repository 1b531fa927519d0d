// In a merge for a sorted index the inputs' docs interleave, so postings and columns cannot simply be appended.
import { ByteList, intAt, setInt } from '../byte-list';
import { PostingsCursor } from '../codec/postings-cursor';
import { BLOCK_SIZE } from '../codec/postings-format';
import { allocate, allocateZeroed, release } from '../memory';
import { ColumnWriter } from './column-writer';
import { FieldWriter } from './field-writer';

/** For each live posting of the current term: its new doc above its number among its input's postings. */
const gathered = new ByteList();
const spare = new ByteList();

/** Notes one input's postings of the current term, and its cursor in `cursors`, which has a place for each new doc. */
export function gatherPostings(cursorPointer: usize, docMap: usize, cursors: usize): void {
  const cursor = PostingsCursor.at(cursorPointer);
  for (let block = 0; block < cursor.blockCount; block++) {
    cursor.load(block);
    const docs = cursor.docs();
    for (let slot = 0; slot < cursor.size; slot++) {
      const doc = intAt(docMap, intAt(docs, slot));
      if (doc < 0) continue;
      setInt(cursors, doc, <i32>cursorPointer);
      gathered.push<u64>(((<u64>doc) << 32) | (<u64>(block * BLOCK_SIZE + slot)));
    }
  }
}

/** Adds what was gathered to the writer's current term, by new doc. The cursors must still be open. */
export function addGatheredPostings(writer: usize, cursors: usize): void {
  const bytes = gathered.length;
  const sorted = sortByRuns(gathered.data, spare.room(bytes), bytes);
  for (let at: usize = 0; at < bytes; at += 8) {
    const posting = load<i32>(sorted + at);
    const doc = load<i32>(sorted + at, 4);
    const cursor = PostingsCursor.at(<usize>intAt(cursors, doc));
    cursor.load(posting / BLOCK_SIZE);
    FieldWriter.at(writer).addPosting(cursor, posting % BLOCK_SIZE, doc);
  }
  gathered.length = 0;
}

/** Forgets what a merge that failed has left. */
export function dropGatheredPostings(): void {
  gathered.length = 0;
}

/** Merges ascending runs of 64-bit values in pairs until one is left. Gives whichever buffer then holds it. */
function sortByRuns(from: usize, to: usize, bytes: usize): usize {
  if (endOfRun(from, 0, bytes) === bytes) return from;
  for (let start: usize = 0; start < bytes;) {
    const middle = endOfRun(from, start, bytes);
    const end = endOfRun(from, middle, bytes);
    for (let left = start, right = middle; start < end; start += 8) {
      const takesLeft = right === end || (left < middle && load<u64>(from + left) < load<u64>(from + right));
      store<u64>(to + start, load<u64>(from + (takesLeft ? left : right)));
      if (takesLeft) left += 8;
      else right += 8;
    }
  }
  return sortByRuns(to, from, bytes);
}

function endOfRun(values: usize, start: usize, bytes: usize): usize {
  let end = min(start + 8, bytes);
  while (end < bytes && load<u64>(values + end - 8) < load<u64>(values + end)) end += 8;
  return end;
}

/** Puts a column writer's values in doc order. Each doc's keep theirs. */
export function sortColumnByDoc(pointer: usize, maxDoc: i32): void {
  const writer = ColumnWriter.at(pointer);
  const count = writer.docs.intCount;
  const places = allocateZeroed((maxDoc + 1) * 4);
  for (let i = 0; i < count; i++) setInt(places, writer.docs.intAt(i) + 1, intAt(places, writer.docs.intAt(i) + 1) + 1);
  for (let doc = 1; doc < maxDoc; doc++) setInt(places, doc, intAt(places, doc) + intAt(places, doc - 1));

  const values = allocate(writer.values.length);
  for (let i = 0; i < count; i++) {
    const doc = writer.docs.intAt(i);
    store<i64>(values + intAt(places, doc) * 8, load<i64>(writer.values.data + i * 8));
    setInt(places, doc, intAt(places, doc) + 1);
  }
  memory.copy(writer.values.data, values, writer.values.length);
  for (let doc = 0, i = 0; doc < maxDoc; doc++) while (i < intAt(places, doc)) setInt(writer.docs.data, i++, doc);
  release(values);
  release(places);
}
