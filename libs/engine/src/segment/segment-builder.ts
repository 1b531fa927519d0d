import type { ByteSink } from '../codec/byte-sink.js';
import { ColumnWriter } from '../codec/column-writer.js';
import { SegmentOutput } from '../codec/segment-output.js';
import { EngineError } from '../errors.js';
import { ID_FIELD } from '../schema/field.js';
import type { IndexSort } from '../schema/index-sort.js';
import type { PreparedDocument, PreparedField, TextValue } from '../schema/prepared-document.js';
import { ColumnFieldBuilder, KeywordFieldBuilder, type FieldBuilder } from './field-builders.js';
import type { SegmentSummary } from './segment.js';
import { documentValue, sortOrder } from './sort-order.js';
import { StoredBuilder } from './stored-builder.js';
import { TextFieldBuilder } from './text-field-builder.js';

type Document = PreparedDocument<TextValue>;

/** About what a waiting document takes, as JavaScript values now or inverted later. */
const WAITING_BYTES_PER_CHARACTER = 4;
const WAITING_BYTES_PER_FIELD = 160;

/**
 * Turns documents into one segment. It holds them in the kernels' memory until `finish` or `close`.
 * If the first document brings an index sort, all wait until `finish` and are inverted in that order.
 */
export class SegmentBuilder {
  maxDoc = 0;
  private invertedDocs = 0;
  private sort: IndexSort | undefined;
  private waiting: { document: Document; version: number }[] = [];
  private waitingBytes = 0;
  private readonly ids = new KeywordFieldBuilder(ID_FIELD);
  private readonly fields = new Map<string, FieldBuilder<TextValue | bigint>>([[ID_FIELD, this.ids]]);
  private readonly versions = new ColumnWriter();
  private readonly sources = new StoredBuilder();
  private readonly lazySources = new StoredBuilder();
  private closed = false;

  /** About how much memory the segment needs, until it is written. */
  get bytesUsed(): number {
    let bytes = this.waitingBytes + this.sources.bytesUsed + this.lazySources.bytesUsed;
    for (const field of this.fields.values()) bytes += field.bytesUsed;
    return bytes;
  }

  /** Adds the document after its children. Which of several with one id lives is settled later, by their versions. */
  add(document: Document, version: number): void {
    this.checkOpen();
    if (this.maxDoc === 0) this.sort = document.indexSort;
    if (this.sort) {
      this.waiting.push({ document, version });
      this.waitingBytes += waitingBytesOf(document);
    } else {
      this.invertBlock(document, version);
    }
    this.maxDoc += 1 + (document.children?.length ?? 0);
  }

  finish(sink: ByteSink): SegmentSummary {
    this.checkOpen();
    const { maxDoc } = this;
    if (maxDoc === 0) throw new EngineError('invalid-argument', 'A segment needs at least one document.');
    try {
      const { sort } = this;
      if (sort) this.invertWaiting(sort);
      const output = new SegmentOutput(sink);
      const source = this.sources.write(output);
      const lazySource = this.lazySources.bytesUsed > 0 ? this.lazySources.write(output) : undefined;
      const versions = this.versions.write(output, maxDoc).column;
      const fields = [];
      for (const [name, field] of this.fields) {
        fields.push(field.write(output, maxDoc));
        this.fields.delete(name);
        field.release();
      }
      return { maxDoc, bytes: output.finish({ maxDoc, fields, versions, source, lazySource, sort }) };
    } finally {
      this.close();
    }
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.waiting = [];
    for (const field of this.fields.values()) field.release();
    this.fields.clear();
    for (const part of [this.versions, this.sources, this.lazySources]) part.release();
  }

  private invertWaiting(sort: IndexSort): void {
    const waiting = this.waiting.splice(0);
    const order = sortOrder(sort, waiting.length, (key) => waiting.map(({ document }) => documentValue(document, key)));
    for (const index of order) this.invertBlock(waiting[index].document, waiting[index].version);
  }

  private invertBlock(document: Document, version: number): void {
    if (document.children) for (const child of document.children) this.invert(child, version);
    this.invert(document, version);
  }

  private invert(document: Document, version: number): void {
    const builders = document.fields.map((field) => this.builderFor(field));
    const doc = this.invertedDocs++;
    this.ids.add(doc, [document.id]);
    this.versions.add(doc, BigInt(version));
    for (let i = 0; i < builders.length; i++) {
      const field = document.fields[i];
      builders[i].add(doc, field.values, field.type === 'text' ? field.tokens : undefined);
    }

    this.sources.add(document.source);
    this.lazySources.add(document.lazySource ?? '');
  }

  private builderFor(field: PreparedField<TextValue>): FieldBuilder<TextValue | bigint> {
    let builder = this.fields.get(field.name);
    if (!builder) {
      if (field.type === 'text') builder = new TextFieldBuilder(field);
      else if (field.type === 'keyword') builder = new KeywordFieldBuilder(field.name);
      else builder = new ColumnFieldBuilder(field.name, field.type);
      this.fields.set(field.name, builder);
    }
    if (builder.type === field.type) return builder;
    throw new EngineError('invalid-document', `The field "${field.name}" is ${builder.type}, not ${field.type}.`);
  }

  private checkOpen(): void {
    if (this.closed) throw new EngineError('closed', 'The segment builder is closed.');
  }
}

function waitingBytesOf({ source, lazySource = '', fields, children = [] }: Document): number {
  const own =
    (source.length + lazySource.length) * WAITING_BYTES_PER_CHARACTER + (fields.length + 1) * WAITING_BYTES_PER_FIELD;
  return children.reduce((bytes, child) => bytes + waitingBytesOf(child), own);
}
