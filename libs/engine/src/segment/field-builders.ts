import type { Token } from '../analysis/analyzer.js';
import { ColumnWriter } from '../codec/column-writer.js';
import { writeKeywordField, type TermFeed } from '../codec/field-writer.js';
import type { FieldEntry, IndexedType } from '../codec/segment-format.js';
import type { SegmentOutput } from '../codec/segment-output.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { TextValue, Utf8Text } from '../schema/prepared-document.js';

/** Holds one field of the documents in a segment that is being built. */
export interface FieldBuilder<Value> {
  readonly type: IndexedType;
  readonly bytesUsed: number;
  /** `tokens` are those of a `PreparedText`. */
  add(doc: number, values: readonly Value[], tokens?: readonly Token[]): void;
  write(output: SegmentOutput, maxDoc: number): FieldEntry;
  release(): void;
}

const utf8 = new GrowableBuffer();

/** Valid until the next call. */
export function asUtf8(value: TextValue): Utf8Text {
  if (typeof value !== 'string') return value;
  utf8.setText(value);
  return utf8;
}

export abstract class InvertedFieldBuilder {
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

export class KeywordFieldBuilder extends InvertedFieldBuilder implements FieldBuilder<TextValue> {
  readonly type = 'keyword';

  add(doc: number, values: readonly TextValue[]): void {
    for (const value of values) {
      const { pointer, length } = asUtf8(value);
      kernels.addKeyword(this.inverter, pointer, length);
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
export const BYTES_PER_VALUE = 20;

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
