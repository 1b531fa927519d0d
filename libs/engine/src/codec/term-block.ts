import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { TermsEntry } from './segment-format.js';

export const TERMS_PER_BLOCK = kernels.TERMS_PER_BLOCK.value;
const INDEX_ENTRY_BYTES = kernels.INDEX_ENTRY_BYTES.value;

// The layout of `TermRecord` in assembly/codec/dictionary-reader.ts, in 32-bit words.
const RECORD_WORDS = 10;
const DOC_FREQ = 2;
const DOCS_BYTES = 3;
const POSITIONS_BYTES = 4;
const SLOT = 5;
const NAME = 6;
const NAME_LENGTH = 7;
const ACCEPTED = 8;

/** Where one term's postings are. */
export interface TermInfo {
  readonly docFreq: number;
  /** From the start of the field's postings. */
  readonly offset: number;
  readonly docsBytes: number;
  /** The positions follow the docs. */
  readonly positionsBytes: number;
}

export function blockCountOf(terms: TermsEntry): number {
  return Math.ceil(terms.count / TERMS_PER_BLOCK);
}

/** One block of a dictionary: where it lies, and then the records that a kernel has made of its terms. */
export class TermBlock {
  /** From the start of the field's blocks. */
  offset = 0;
  bytes = 0;
  termCount = 0;
  readonly records = heap.allocate(TERMS_PER_BLOCK * RECORD_WORDS * 4);
  private readonly names = new GrowableBuffer();
  private postingsOffset = 0;
  private firstOrdinal = 0;

  /** `index` points at the dictionary's index, which assembly/codec/dictionary-format.ts describes. */
  locate(terms: TermsEntry, index: number, block: number): void {
    const entry = index + blockCountOf(terms) * 8 + block * INDEX_ENTRY_BYTES;
    this.offset = heap.i32[entry >> 2];
    this.bytes = heap.i32[(entry + INDEX_ENTRY_BYTES) >> 2] - this.offset;
    this.postingsOffset = heap.f64[(entry >> 3) + 1];
    this.firstOrdinal = block * TERMS_PER_BLOCK;
    this.termCount = Math.min(TERMS_PER_BLOCK, terms.count - this.firstOrdinal);
  }

  /** Room for the names of a whole block. */
  namesFor(terms: TermsEntry): number {
    return this.names.reserve(terms.longest * TERMS_PER_BLOCK);
  }

  info(record: number): TermInfo {
    const at = (this.records >> 2) + record * RECORD_WORDS;
    const { i32 } = heap;
    return {
      docFreq: i32[at + DOC_FREQ],
      offset: this.postingsOffset + heap.f64[at >> 1],
      docsBytes: i32[at + DOCS_BYTES],
      positionsBytes: i32[at + POSITIONS_BYTES],
    };
  }

  ordinal(record: number): number {
    return this.firstOrdinal + this.word(record, SLOT);
  }

  name(record: number): number {
    return this.word(record, NAME);
  }

  nameLength(record: number): number {
    return this.word(record, NAME_LENGTH);
  }

  text(record: number): string {
    return heap.bytes.toString('utf8', this.name(record), this.name(record) + this.nameLength(record));
  }

  /** After a walk: the automaton's `accepts` value. */
  accepted(record: number): number {
    return this.word(record, ACCEPTED);
  }

  release(): void {
    heap.release(this.records);
    this.names.release();
  }

  private word(record: number, word: number): number {
    return heap.i32[(this.records >> 2) + record * RECORD_WORDS + word];
  }
}
