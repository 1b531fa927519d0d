import { POSITION_GAP, type Analyzer } from '../analysis/analyzer.js';
import { analyzerNamed, stemAnalyzer } from '../analysis/analyzers.js';
import { isStemsField, stemsFieldParts } from '../analysis/languages/stems-field.js';
import { useWordRules } from '../analysis/words.js';
import { ColumnWriter } from '../codec/column-writer.js';
import { writeKeywordField, writeTextField, type TermFeed } from '../codec/field-writer.js';
import type { FieldEntry, IndexedType } from '../codec/segment-format.js';
import type { SegmentOutput } from '../codec/segment-output.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { PreparedField } from '../schema/prepared-document.js';

/** Holds one field of the documents in a segment that is being built. */
export interface FieldBuilder<Value> {
  readonly type: IndexedType;
  readonly bytesUsed: number;
  add(doc: number, values: readonly Value[]): void;
  write(output: SegmentOutput, maxDoc: number): FieldEntry;
  release(): void;
}

const utf8 = new GrowableBuffer();

abstract class InvertedFieldBuilder {
  protected readonly inverter = kernels.newInverter();

  constructor(protected readonly name: string) {
    heap.refresh();
  }

  get bytesUsed(): number {
    return kernels.inverterBytes(this.inverter);
  }

  release(): void {
    kernels.freeInverter(this.inverter);
  }

  protected endDoc(doc: number): void {
    kernels.endDoc(this.inverter, doc);
    heap.refresh();
  }

  /** Gives the number of occurrences. */
  protected sort(norms: number): number {
    const occurrences = kernels.sortOccurrences(this.inverter, norms);
    heap.refresh();
    return occurrences;
  }

  protected readonly feed: TermFeed = (writer, wrote) => {
    const count = kernels.distinctTerms(this.inverter);
    for (let ordinal = 0; ordinal < count; ordinal++) wrote(kernels.writeSortedTerm(this.inverter, ordinal, writer));
  };
}

export class TextFieldBuilder extends InvertedFieldBuilder implements FieldBuilder<string> {
  readonly type = 'text';
  private readonly analyzer: Analyzer;

  constructor({ name, analyzer }: Extract<PreparedField, { type: 'text' }>) {
    super(name);
    this.analyzer = isStemsField(name) ? stemAnalyzer(stemsFieldParts(name).language) : analyzerNamed(analyzer);
  }

  add(doc: number, values: readonly string[]): void {
    useWordRules(this.analyzer.wordRules);
    for (let i = 0; i < values.length; i++) {
      kernels.addText(this.inverter, utf8.setText(values[i]), utf8.length);
      if (i + 1 < values.length) kernels.skipPositions(this.inverter, POSITION_GAP);
      heap.refresh();
    }
    this.endDoc(doc);
  }

  write(output: SegmentOutput, maxDoc: number): FieldEntry {
    if (this.analyzer.mapWord) this.mapWords(this.analyzer.mapWord);
    const norms = heap.allocateZeroed(maxDoc);
    try {
      return writeTextField(output, { name: this.name, maxDoc, norms, sumTermFreq: this.sort(norms) }, this.feed);
    } finally {
      heap.release(norms);
    }
  }

  /** Stemming is slow, so it waits until here, where each distinct word needs it only once. */
  private mapWords(mapWord: (word: string) => string | undefined): void {
    const count = kernels.distinctTerms(this.inverter);
    for (let id = 0; id < count; id++) {
      const word = kernels.termName(this.inverter, id);
      const term = mapWord(heap.bytes.toString('utf8', word, word + kernels.termLength(this.inverter, id)));
      if (term === undefined) kernels.mapNextWord(this.inverter, 0, -1);
      else kernels.mapNextWord(this.inverter, utf8.setText(term), utf8.length);
      heap.refresh();
    }
  }
}

export class KeywordFieldBuilder extends InvertedFieldBuilder implements FieldBuilder<string> {
  readonly type = 'keyword';

  add(doc: number, values: readonly string[]): void {
    for (const value of values) {
      kernels.addKeyword(this.inverter, utf8.setText(value), utf8.length);
      heap.refresh();
    }
    this.endDoc(doc);
  }

  write(output: SegmentOutput, maxDoc: number): FieldEntry {
    this.sort(0);
    return writeKeywordField(output, { name: this.name, maxDoc }, this.feed);
  }
}

/** A doc number and a value while building, and the value again when written. */
const BYTES_PER_VALUE = 20;

export class ColumnFieldBuilder implements FieldBuilder<bigint> {
  bytesUsed = 0;
  private readonly column = new ColumnWriter();

  constructor(
    private readonly name: string,
    readonly type: IndexedType,
  ) {}

  /** A doc's values are kept in ascending order, so its least and greatest are at the ends. */
  add(doc: number, values: readonly bigint[]): void {
    for (const value of values.length > 1 ? BigInt64Array.from(values).sort() : values) this.column.add(doc, value);
    this.bytesUsed += values.length * BYTES_PER_VALUE;
  }

  write(output: SegmentOutput, maxDoc: number): FieldEntry {
    return { name: this.name, type: this.type, ...this.column.write(output, maxDoc, this.type) };
  }

  release(): void {
    this.column.release();
  }
}
