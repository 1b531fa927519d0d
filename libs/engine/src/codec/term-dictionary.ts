import type { Automaton } from '../automaton/automaton.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { CachedFile } from './range-cache.js';
import type { TermsEntry } from './segment-format.js';
import { blockCountOf, TermBlock, TERMS_PER_BLOCK, type TermInfo } from './term-block.js';
import { compareCodePoints } from './term-order.js';

const wanted = new GrowableBuffer();
const lookupBlock = new TermBlock();
const walkState = new GrowableBuffer();
const walkBlock = new TermBlock();

/** Finds a field's terms, and their postings, through the cache. */
export class TermDictionary {
  private readonly blockCount: number;

  constructor(
    private readonly cache: CachedFile,
    readonly entry: TermsEntry,
    readonly isText: boolean,
  ) {
    this.blockCount = blockCountOf(entry);
  }

  find(term: string): TermInfo | undefined {
    // Half a surrogate pair would be encoded as U+FFFD, and find another term.
    if (this.blockCount === 0 || !term.isWellFormed()) return undefined;
    const bytes = wanted.setText(term);
    const index = this.peekIndex();
    const block = this.peekBlock(
      lookupBlock,
      index,
      kernels.findTermBlock(index, this.blockCount, bytes, wanted.length),
    );
    const found = kernels.seekTerm(
      block,
      lookupBlock.termCount,
      this.isText,
      bytes,
      wanted.length,
      lookupBlock.records,
    );
    return found ? lookupBlock.info(0) : undefined;
  }

  /** The term's place in the field's order, or -1 if it is not there. */
  ordinalOf(term: string): number {
    return this.find(term) ? lookupBlock.ordinal(0) : -1;
  }

  termAt(ordinal: number): string {
    const block = this.peekBlock(lookupBlock, this.peekIndex(), Math.floor(ordinal / TERMS_PER_BLOCK));
    const slot = ordinal % TERMS_PER_BLOCK;
    kernels.readTermBlock(block, slot + 1, this.isText, lookupBlock.records, lookupBlock.namesFor(this.entry));
    return lookupBlock.text(slot);
  }

  /** The terms in order, from the first that is not below `from`. It holds no kernel memory between steps. */
  *termsFrom(from: string): Generator<{ term: string; docFreq: number }, void> {
    if (this.blockCount === 0) return;
    const index = this.peekIndex();
    const first = kernels.findTermBlock(index, this.blockCount, wanted.setText(from), wanted.length);
    yield* this.termsOfBlock(first).filter(({ term }) => compareCodePoints(term, from) >= 0);
    for (let number = first + 1; number < this.blockCount; number++) yield* this.termsOfBlock(number);
  }

  /**
   * Calls `visit` for each term that the automaton accepts, in order, and `onBlock` before each block is read.
   * Neither may start another walk.
   */
  walk(automaton: Automaton, visit: (block: TermBlock, record: number) => void, onBlock: () => void): void {
    if (this.blockCount === 0) return;
    const index = this.cache.pinSection(this.entry.index);
    const walk = startWalk(automaton, this.entry.longest);
    const names = walkBlock.namesFor(this.entry);
    for (let number = -1; (number = kernels.nextWalkBlock(walk, index, this.blockCount, number)) < this.blockCount;) {
      onBlock();
      const block = this.peekBlock(walkBlock, index, number);
      const found = kernels.walkTermBlock(walk, block, walkBlock.termCount, this.isText, walkBlock.records, names);
      for (let record = 0; record < found; record++) visit(walkBlock, record);
    }
  }

  /** Opens a cursor that is valid until the cache is unpinned. */
  openPinned(cursor: number, term: TermInfo, withPositions: boolean): void {
    const length = term.docsBytes + (withPositions ? term.positionsBytes : 0);
    const postings = this.cache.pin(this.entry.postings[0] + term.offset, length);
    kernels.openCursor(cursor, postings, postings + term.docsBytes, term.docFreq, this.isText);
  }

  /** Opens a cursor that is valid until the next read of any file. */
  openBriefly(cursor: number, term: TermInfo, withPositions = false): void {
    const length = term.docsBytes + (withPositions ? term.positionsBytes : 0);
    const postings = this.cache.peek(this.entry.postings[0] + term.offset, length);
    kernels.openCursor(cursor, postings, postings + term.docsBytes, term.docFreq, this.isText);
  }

  private termsOfBlock(number: number): { term: string; docFreq: number }[] {
    const block = this.peekBlock(lookupBlock, this.peekIndex(), number);
    const { termCount, records } = lookupBlock;
    kernels.readTermBlock(block, termCount, this.isText, records, lookupBlock.namesFor(this.entry));
    return Array.from({ length: termCount }, (_, record) => ({
      term: lookupBlock.text(record),
      docFreq: lookupBlock.info(record).docFreq,
    }));
  }

  private peekIndex(): number {
    return this.cache.peek(this.entry.index[0], this.entry.index[1]);
  }

  private peekBlock(block: TermBlock, index: number, number: number): number {
    block.locate(this.entry, index, number);
    return this.cache.peek(this.entry.blocks[0] + block.offset, block.bytes);
  }
}

function startWalk({ classStarts, transitions, accepts }: Automaton, longestTerm: number): number {
  const walkBytes = kernels.walkBytes(longestTerm);
  const walk = walkState.reserve(walkBytes + classStarts.byteLength + transitions.byteLength + accepts.length);
  const classStartsAt = walk + walkBytes;
  const transitionsAt = classStartsAt + classStarts.byteLength;
  const acceptsAt = transitionsAt + transitions.byteLength;
  heap.i32.set(classStarts, classStartsAt >> 2);
  heap.i32.set(transitions, transitionsAt >> 2);
  heap.bytes.set(accepts, acceptsAt);
  kernels.startWalk(walk, longestTerm, classStartsAt, classStarts.length, transitionsAt, acceptsAt);
  return walk;
}
