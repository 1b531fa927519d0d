import { ByteList, intAt, setInt } from '../byte-list';
import { DictionaryWriter } from '../codec/dictionary-writer';
import { addId, hashId } from '../codec/id-filter';
import { PostingsCursor } from '../codec/postings-cursor';
import { PostingsWriter } from '../codec/postings-writer';
import { allocateZeroed, release } from '../memory';
import { ColumnWriter } from './column-writer';

/** Takes a field's terms in order with their postings, from an inverter or from the segments of a merge. */
@unmanaged
export class FieldWriter {
  postings: PostingsWriter;
  dictionary: DictionaryWriter;
  /** For a keyword field: pairs of doc and term ordinal, from which its column is made. */
  ordinals: ByteList = new ByteList();
  /** For the field of ids: the filter to add each term to. */
  filter: usize = 0;
  filterBytes: i32 = 0;
  hasPositions: bool;
  sumDocFreq: f64 = 0;
  sumTermFreq: f64 = 0;

  constructor(norms: usize, lengthFactors: usize, hasPositions: bool) {
    this.hasPositions = hasPositions;
    this.postings = new PostingsWriter(norms, lengthFactors);
    this.dictionary = new DictionaryWriter(norms !== 0);
  }

  @inline static at(pointer: usize): FieldWriter {
    return changetype<FieldWriter>(pointer);
  }

  /** Takes pairs of doc and position, in order. */
  addOccurrences(pairs: usize, count: i32): void {
    const postings = this.postings;
    const docs = postings.docs.room(count * 4);
    const freqs = postings.freqs.room(count * 4);
    const gaps = postings.positionGaps.room(count * 4);
    let docFreq = 0;
    for (let i = 0, previousDoc = -1, previousPosition = 0, freq = 0; i < count; i++) {
      const doc = intAt(pairs, 2 * i);
      const position = intAt(pairs, 2 * i + 1);
      const isNew = doc !== previousDoc;
      docFreq += <i32>isNew;
      freq = select(1, freq + 1, isNew);
      setInt(docs, docFreq - 1, doc);
      setInt(freqs, docFreq - 1, freq);
      setInt(gaps, i, position - select(0, previousPosition, isNew));
      previousDoc = doc;
      previousPosition = position;
    }
    postings.docs.length += docFreq * 4;
    postings.freqs.length += docFreq * 4;
    postings.positionGaps.length += count * 4;
  }

  /** Copies the posting in `slot` of the cursor's current block, as `doc`. */
  @inline addPosting(cursor: PostingsCursor, slot: i32, doc: i32): void {
    const postings = this.postings;
    postings.docs.pushInt(doc);
    if (!cursor.isText) return;
    if (!this.hasPositions) {
      postings.freqs.pushInt(cursor.freqAt(slot));
      return;
    }
    cursor.startPositions(slot);
    postings.freqs.pushInt(cursor.positionsLeft);
    while (cursor.positionsLeft > 0) {
      const previous = cursor.position;
      postings.positionGaps.pushInt(cursor.nextPosition() - previous);
    }
  }

  /** Writes the term, unless it has no doc. Gives how many bytes of postings wait to be drained. */
  endTerm(term: usize, length: i32): i32 {
    const postings = this.postings;
    const docFreq = postings.docs.intCount;
    if (docFreq > 0) {
      for (let i = 0; !postings.isText && i < docFreq; i++) {
        this.ordinals.pushInt(postings.docs.intAt(i));
        this.ordinals.pushInt(this.dictionary.termCount);
      }
      if (this.filter) addId(this.filter, this.filterBytes, hashId(term, length));
      const docsBytes = postings.writeDocs();
      this.dictionary.add(term, length, docFreq, docsBytes, this.hasPositions ? postings.writePositions(docsBytes) : 0);
      this.sumDocFreq += docFreq;
      this.sumTermFreq += this.hasPositions ? postings.positionGaps.intCount : postings.sumOfFreqs();
    }
    postings.clear();
    return <i32>postings.out.length;
  }
}

/** `norms` is 0 for a keyword field. */
export function newFieldWriter(norms: usize, lengthFactors: usize, hasPositions: bool): usize {
  return changetype<usize>(new FieldWriter(norms, lengthFactors, hasPositions));
}

/** Makes the writer add its terms to a filter, which must be all zeros. */
export function fillIdFilter(pointer: usize, filter: usize, filterBytes: i32): void {
  FieldWriter.at(pointer).filter = filter;
  FieldWriter.at(pointer).filterBytes = filterBytes;
}

export function freeFieldWriter(pointer: usize): void {
  const writer = FieldWriter.at(pointer);
  writer.postings.free();
  writer.dictionary.free();
  writer.ordinals.free();
  heap.free(pointer);
}

/** Adds a segment's postings to the current term. `docMap` gives each doc's new number, or -1 if it is deleted. */
export function addMergedPostings(pointer: usize, cursorPointer: usize, docMap: usize): void {
  const cursor = PostingsCursor.at(cursorPointer);
  for (let block = 0; block < cursor.blockCount; block++) {
    cursor.load(block);
    const docs = cursor.docs();
    for (let slot = 0; slot < cursor.size; slot++) {
      const doc = intAt(docMap, intAt(docs, slot));
      if (doc >= 0) FieldWriter.at(pointer).addPosting(cursor, slot, doc);
    }
  }
}

export function endTerm(pointer: usize, term: usize, length: i32): i32 {
  return FieldWriter.at(pointer).endTerm(term, length);
}

/** The list of encoded postings. TypeScript empties it as it writes them out. */
export function pendingPostings(pointer: usize): usize {
  return changetype<usize>(FieldWriter.at(pointer).postings.out);
}

/** Ends the field, and writes six numbers: see `writeTerms` in src/codec/field-writer.ts. */
export function finishField(pointer: usize, results: usize): void {
  const writer = FieldWriter.at(pointer);
  const dictionary = writer.dictionary;
  dictionary.finish();
  store<f64>(results, changetype<usize>(dictionary.blocks));
  store<f64>(results, changetype<usize>(dictionary.index), 8);
  store<f64>(results, dictionary.termCount, 16);
  store<f64>(results, dictionary.longestTerm, 24);
  store<f64>(results, writer.sumDocFreq, 32);
  store<f64>(results, writer.sumTermFreq, 40);
}

/** Gives a column writer each doc's term ordinals, in order. */
export function addOrdinals(pointer: usize, columnWriter: usize, maxDoc: i32): void {
  const pairs = FieldWriter.at(pointer).ordinals;
  const count = pairs.intCount >> 1;
  const places = allocateZeroed((maxDoc + 1) * 4);
  for (let i = 0; i < count; i++) setInt(places, pairs.intAt(2 * i) + 1, intAt(places, pairs.intAt(2 * i) + 1) + 1);
  for (let doc = 1; doc < maxDoc; doc++) setInt(places, doc, intAt(places, doc) + intAt(places, doc - 1));

  const column = ColumnWriter.at(columnWriter);
  const docs = column.docs.room(count * 4);
  const values = column.values.room(count * 8);
  for (let i = 0; i < count; i++) {
    const doc = pairs.intAt(2 * i);
    const place = intAt(places, doc);
    setInt(places, doc, place + 1);
    setInt(docs, place, doc);
    store<i64>(values + place * 8, pairs.intAt(2 * i + 1));
  }
  column.docs.length += count * 4;
  column.values.length += count * 8;
  release(places);
}
