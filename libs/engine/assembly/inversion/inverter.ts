// While documents come in, a field is only a stream of term ids. One counting sort then turns the stream into every
// term's postings, so nothing is allocated or linked for each term.
import { MAX_WORD_BYTES, nextWord, startWords } from '../analysis/tokenizer';
import { ByteList, intAt, setInt } from '../byte-list';
import { allocate, allocateZeroed, release } from '../memory';
import { FieldWriter } from './field-writer';
import { sortTerms } from './term-sort';
import { TermTable } from './term-table';

const WORD = allocate(MAX_WORD_BYTES);

/** Lengths below this are exact in a norm. */
const EXACT_LENGTHS = 24;

/** In the stream of tokens: the next one shares the position of the one before, and adds nothing to the length. */
const STACKED = i32.MIN_VALUE;

@unmanaged
class Inverter {
  terms: TermTable = new TermTable();
  /** A term id takes one position. A negative number, other than `STACKED`, skips that many. */
  tokens: ByteList = new ByteList();
  /** For each doc that has the field: its number, and where its tokens end. */
  docEnds: ByteList = new ByteList();
  /** The terms that the words are being mapped to, and each word's entry in the token stream afterwards. */
  mapped: TermTable | null = null;
  mapping: ByteList = new ByteList();

  // Set by `sortOccurrences`.
  sortedIds: usize = 0;
  /** For each term id, where its occurrences end. */
  occurrenceEnds: usize = 0;
  /** Pairs of doc and position, in the order of their terms. */
  occurrences: usize = 0;

  @inline static at(pointer: usize): Inverter {
    return changetype<Inverter>(pointer);
  }
}

export function newInverter(): usize {
  return changetype<usize>(new Inverter());
}

export function freeInverter(pointer: usize): void {
  const inverter = Inverter.at(pointer);
  const mapped = inverter.mapped;
  if (mapped) mapped.free();
  inverter.terms.free();
  inverter.tokens.free();
  inverter.docEnds.free();
  inverter.mapping.free();
  release(inverter.sortedIds);
  release(inverter.occurrenceEnds);
  release(inverter.occurrences);
  heap.free(pointer);
}

/** Counts what sorting will need as well: two more integers for each token. */
export function inverterBytes(pointer: usize): f64 {
  const inverter = Inverter.at(pointer);
  return <f64>inverter.terms.bytesUsed + <f64>inverter.tokens.length * 3 + <f64>inverter.docEnds.length;
}

export function addText(pointer: usize, text: usize, length: i32): void {
  const terms = Inverter.at(pointer).terms;
  const tokens = Inverter.at(pointer).tokens;
  startWords(text, text + length);
  for (let size = nextWord(WORD); size > 0; size = nextWord(WORD)) tokens.pushInt(terms.idOf(WORD, size));
}

export function addKeyword(pointer: usize, term: usize, length: i32): void {
  const inverter = Inverter.at(pointer);
  inverter.tokens.pushInt(inverter.terms.idOf(term, length));
}

/** `step` is how many positions it lies after the token before, or after position -1. */
export function addToken(pointer: usize, term: usize, length: i32, step: i32): void {
  if (step !== 1) Inverter.at(pointer).tokens.pushInt(step === 0 ? STACKED : 1 - step);
  addKeyword(pointer, term, length);
}

export function skipPositions(pointer: usize, count: i32): void {
  Inverter.at(pointer).tokens.pushInt(-count);
}

export function endDoc(pointer: usize, doc: i32): void {
  const inverter = Inverter.at(pointer);
  inverter.docEnds.pushInt(doc);
  inverter.docEnds.pushInt(inverter.tokens.intCount);
}

export function distinctTerms(pointer: usize): i32 {
  return Inverter.at(pointer).terms.count;
}

export function termName(pointer: usize, id: i32): usize {
  return Inverter.at(pointer).terms.nameOf(id);
}

export function termLength(pointer: usize, id: i32): i32 {
  return Inverter.at(pointer).terms.lengthOf(id);
}

/** Says what the next word, in order of ids, stands for. A negative length drops it and keeps its position. */
export function mapNextWord(pointer: usize, term: usize, length: i32): void {
  const inverter = Inverter.at(pointer);
  let mapped = inverter.mapped;
  if (!mapped) inverter.mapped = mapped = new TermTable();
  inverter.mapping.pushInt(length < 0 ? -1 : mapped.idOf(term, length));
}

function applyMapping(inverter: Inverter, mapped: TermTable): void {
  const tokens = inverter.tokens;
  for (let i = 0; i < tokens.intCount; i++) {
    if (tokens.intAt(i) >= 0) setInt(tokens.data, i, inverter.mapping.intAt(tokens.intAt(i)));
  }
  inverter.terms.free();
  inverter.terms = mapped;
  inverter.mapped = null;
}

/** Lucene's one-byte length: exact when short, then the four highest bits of the rest. */
function normOf(length: i32): i32 {
  const rest = length - EXACT_LENGTHS;
  if (rest < 8) return length;
  const shift = 28 - clz(rest);
  return EXACT_LENGTHS + (((shift + 1) << 3) | ((rest >> shift) & 7));
}

/** Sorts the stream by term, and writes each doc's norm unless `norms` is 0. Gives the number of occurrences. */
export function sortOccurrences(pointer: usize, norms: usize): i32 {
  const inverter = Inverter.at(pointer);
  const mapped = inverter.mapped;
  if (mapped) applyMapping(inverter, mapped);

  const tokens = inverter.tokens.data;
  const places = (inverter.occurrenceEnds = allocateZeroed(inverter.terms.count * 4));
  for (let i = 0, count = inverter.tokens.intCount; i < count; i++) {
    const id = intAt(tokens, i);
    if (id >= 0) setInt(places, id, intAt(places, id) + 1);
  }
  inverter.sortedIds = sortTerms(inverter.terms);
  let total = 0;
  for (let i = 0; i < inverter.terms.count; i++) {
    const id = intAt(inverter.sortedIds, i);
    const count = intAt(places, id);
    setInt(places, id, total);
    total += count;
  }

  const occurrences = (inverter.occurrences = allocate(<usize>total * 8));
  for (let entry = 0, token = 0; entry < inverter.docEnds.intCount; entry += 2) {
    const doc = inverter.docEnds.intAt(entry);
    let length = 0;
    for (let position = 0, end = inverter.docEnds.intAt(entry + 1); token < end; token++) {
      const id = intAt(tokens, token);
      if (id < 0) {
        position -= id === STACKED ? 1 : id;
        length -= <i32>(id === STACKED);
        continue;
      }
      const place = intAt(places, id);
      setInt(places, id, place + 1);
      store<u64>(occurrences + <usize>place * 8, ((<u64>position) << 32) | (<u64>doc));
      position++;
      length++;
    }
    if (norms) store<u8>(norms + doc, normOf(length));
  }
  return total;
}

/** Hands the term with the given ordinal to a field writer. Gives what `endTerm` gives. */
export function writeSortedTerm(pointer: usize, ordinal: i32, writer: usize): i32 {
  const inverter = Inverter.at(pointer);
  const id = intAt(inverter.sortedIds, ordinal);
  const from = ordinal === 0 ? 0 : intAt(inverter.occurrenceEnds, intAt(inverter.sortedIds, ordinal - 1));
  const count = intAt(inverter.occurrenceEnds, id) - from;
  FieldWriter.at(writer).addOccurrences(inverter.occurrences + <usize>from * 8, count);
  return FieldWriter.at(writer).endTerm(inverter.terms.nameOf(id), inverter.terms.lengthOf(id));
}
