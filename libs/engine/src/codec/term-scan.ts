import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { ReadAhead } from './read-ahead.js';
import type { SegmentFile } from './segment-file.js';
import type { TermsEntry } from './segment-format.js';
import { TermBlock, TERMS_PER_BLOCK } from './term-block.js';

export const CURSOR_BYTES = kernels.CURSOR_BYTES.value;

/** Goes through all of a field's terms in order, with memory of its own that the caller must release. */
export class TermScan {
  /** The current term's bytes. */
  name = 0;
  nameLength = 0;
  private ordinal = -1;
  private readonly block = new TermBlock();
  private readonly cursor = heap.allocate(CURSOR_BYTES);
  private readonly index: ReadAhead;
  private readonly blocks: ReadAhead;
  private readonly postings: ReadAhead;

  constructor(
    file: SegmentFile,
    private readonly terms: TermsEntry,
    private readonly isText: boolean,
  ) {
    this.index = new ReadAhead(file, terms.index);
    this.blocks = new ReadAhead(file, terms.blocks);
    this.postings = new ReadAhead(file, terms.postings);
  }

  get text(): string {
    return this.block.text(this.slot);
  }

  get docFreq(): number {
    return this.block.info(this.slot).docFreq;
  }

  /** Moves to the next term, or gives false at the end. */
  next(): boolean {
    if (++this.ordinal >= this.terms.count) return false;
    const { block, slot } = this;
    if (slot === 0) {
      block.locate(this.terms, this.index.readAll(), this.ordinal / TERMS_PER_BLOCK);
      const bytes = this.blocks.read(block.offset, block.bytes);
      kernels.readTermBlock(bytes, block.termCount, this.isText, block.records, block.namesFor(this.terms));
    }
    this.name = block.name(slot);
    this.nameLength = block.nameLength(slot);
    return true;
  }

  /** Gives a cursor over the current term's postings, valid until the next call. */
  openCursor(): number {
    const { offset, docsBytes, positionsBytes, docFreq } = this.block.info(this.slot);
    const postings = this.postings.read(offset, docsBytes + positionsBytes);
    kernels.openCursor(this.cursor, postings, postings + docsBytes, docFreq, this.isText);
    return this.cursor;
  }

  release(): void {
    heap.release(this.cursor);
    for (const part of [this.block, this.index, this.blocks, this.postings]) part.release();
  }

  private get slot(): number {
    return this.ordinal % TERMS_PER_BLOCK;
  }
}
