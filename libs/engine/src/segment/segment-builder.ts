import { analyzerNamed } from '../analysis/analyzers.js';
import type { ByteSink } from '../codec/byte-sink.js';
import { ColumnWriter } from '../codec/column-writer.js';
import { SegmentOutput } from '../codec/segment-output.js';
import { EngineError } from '../errors.js';
import { ID_FIELD } from '../schema/field.js';
import type { PreparedDocument, PreparedField } from '../schema/prepared-document.js';
import { ColumnFieldBuilder, KeywordFieldBuilder, TextFieldBuilder, type FieldBuilder } from './field-builders.js';
import type { SegmentSummary } from './segment.js';
import { StoredBuilder } from './stored-builder.js';

/** Turns documents into one segment. It holds them in the kernels' memory until `finish` or `close`. */
export class SegmentBuilder {
  maxDoc = 0;
  private readonly ids = new KeywordFieldBuilder(ID_FIELD);
  private readonly fields = new Map<string, FieldBuilder<string | bigint>>([[ID_FIELD, this.ids]]);
  private readonly versions = new ColumnWriter();
  private readonly sources = new StoredBuilder();
  private readonly lazySources = new StoredBuilder();
  private closed = false;

  /** About how much memory the segment needs, until it is written. */
  get bytesUsed(): number {
    let bytes = this.sources.bytesUsed + this.lazySources.bytesUsed;
    for (const field of this.fields.values()) bytes += field.bytesUsed;
    return bytes;
  }

  /** Gives the doc's number. Which of several docs with one id lives is settled later, by their versions. */
  add(document: PreparedDocument, version: number): number {
    this.checkOpen();
    const builders = document.fields.map((field) => this.builderFor(field));
    const doc = this.maxDoc++;
    this.ids.add(doc, [document.id]);
    this.versions.add(doc, BigInt(version));
    for (let i = 0; i < builders.length; i++) builders[i].add(doc, document.fields[i].values);

    this.sources.add(document.source);
    this.lazySources.add(document.lazySource ?? '');
    return doc;
  }

  finish(sink: ByteSink): SegmentSummary {
    this.checkOpen();
    const { maxDoc } = this;
    if (maxDoc === 0) throw new EngineError('invalid-argument', 'a segment needs at least one document');
    try {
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
      return { maxDoc, bytes: output.finish({ maxDoc, fields, versions, source, lazySource }) };
    } finally {
      this.close();
    }
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    for (const field of this.fields.values()) field.release();
    this.fields.clear();
    for (const part of [this.versions, this.sources, this.lazySources]) part.release();
  }

  private builderFor(field: PreparedField): FieldBuilder<string | bigint> {
    let builder = this.fields.get(field.name);
    if (!builder) {
      if (field.type === 'text') builder = new TextFieldBuilder(field.name, analyzerNamed(field.analyzer));
      else if (field.type === 'keyword') builder = new KeywordFieldBuilder(field.name);
      else builder = new ColumnFieldBuilder(field.name, field.type);
      this.fields.set(field.name, builder);
    }
    if (builder.type === field.type) return builder;
    throw new EngineError('invalid-document', `field "${field.name}" is ${builder.type}, not ${field.type}`);
  }

  private checkOpen(): void {
    if (this.closed) throw new EngineError('closed', 'the segment builder is closed');
  }
}
