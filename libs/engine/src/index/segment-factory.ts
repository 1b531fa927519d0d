import type { SegmentSource } from '../codec/segment-file.js';
import { EngineError } from '../errors.js';
import type { FieldDefinition } from '../schema/field.js';
import { FlatRecords } from '../schema/flat-record.js';
import type { IndexSort } from '../schema/index-sort.js';
import { admitDocument, type AdmittedDocument } from '../schema/prepare-document.js';
import type { PreparedDocument, TextValue } from '../schema/prepared-document.js';
import { Schema, type SchemaDefinition } from '../schema/schema.js';
import { Deletions } from '../segment/deletions.js';
import type { Leaf } from '../segment/leaf.js';
import { SegmentBuilder } from '../segment/segment-builder.js';
import { mergeSegments } from '../segment/segment-merger.js';
import { Segment } from '../segment/segment.js';
import { loadConverter, type RecordChunk } from './converted-lines.js';
import { NEWLINE, type RejectedLine } from './line-chunks.js';
import type { MatchDelete } from './match-deletes.js';
import { writeSegment, type WrittenSegment } from './write-segment.js';

export interface FactorySettings {
  /** Where to write segments. Without one, their bytes are handed over. */
  readonly folder: string | undefined;
  readonly bufferBytes: number;
  readonly bufferDocuments: number;
  readonly sort: IndexSort | undefined;
}

export interface VersionedDocument {
  readonly document: PreparedDocument;
  readonly version: number;
}

export interface VersionedLines {
  /** Whole lines, each with its newline. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly firstLine: number;
  /** Each later line has the next version. */
  readonly firstVersion: number;
}

export interface LinesOutcome {
  readonly flushed: WrittenSegment[];
  accepted: number;
  readonly rejected: RejectedLine[];
  /** Only the writer may add a field, so a line that brings one comes back, with the lines after it. */
  stopped?: { readonly newFields: Readonly<Record<string, FieldDefinition>>; readonly rest: VersionedLines };
}

export interface MergeSource {
  readonly source: SegmentSource;
  readonly deletions?: Uint8Array;
}

const isSpace = (byte: number): boolean => byte === 0x20 || byte === 0x09 || byte === 0x0d;

/** One thread's work for a writer: buffers documents, writes them out as segments, and merges segments. */
export class SegmentFactory {
  #builder: SegmentBuilder | undefined;

  constructor(private readonly settings: FactorySettings) {}

  /** Gives the segments that filled up meanwhile. */
  addDocuments(documents: readonly VersionedDocument[]): WrittenSegment[] {
    return documents.flatMap(({ document, version }) => (this.#add(document, version) ? this.flush() : []));
  }

  addLines({ bytes, firstLine, firstVersion }: VersionedLines, definition: SchemaDefinition): LinesOutcome {
    const schema = new Schema(definition);
    const flatRecords = new FlatRecords(schema);
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const outcome: LinesOutcome = { flushed: [], accepted: 0, rejected: [] };
    for (let start = 0, end, index = 0; start < buffer.length; start = end + 1, index++) {
      end = buffer.indexOf(NEWLINE, start);
      const text = buffer.subarray(start, end);
      if (text.every(isSpace)) continue;

      const flat = flatRecords.prepare(text);
      const admitted = flat ? { prepared: flat, newFields: undefined } : tryToAdmit(schema, text);
      if (admitted instanceof EngineError) {
        outcome.rejected.push({ line: firstLine + index, detail: admitted.message });
      } else if (admitted.newFields) {
        const rest = { bytes: bytes.subarray(start), firstLine: firstLine + index, firstVersion: firstVersion + index };
        return { ...outcome, stopped: { newFields: admitted.newFields, rest } };
      } else {
        outcome.accepted++;
        if (this.#add(admitted.prepared, firstVersion + index)) outcome.flushed.push(...this.flush());
      }
    }
    return outcome;
  }

  /** Converts the records to lines and adds those. `deletes` is what the accepted ones replace. */
  addRecords(
    chunk: RecordChunk,
    firstVersion: number,
    definition: SchemaDefinition,
  ): LinesOutcome & { deletes: MatchDelete[] } {
    const { firstLine } = chunk;
    const lines = loadConverter(chunk.converter)(chunk, firstVersion);
    const outcome = this.addLines({ bytes: lines.bytes, firstLine, firstVersion }, { ...definition, strict: true });
    const rejected = [
      ...lines.rejected,
      ...outcome.rejected.map((each) => ({ ...each, detail: lines.describe(each) })),
    ];
    const failed = new Set(rejected.map(({ line }) => line));
    const deletes = [...lines.replaces]
      .filter(([line]) => !failed.has(line))
      .map(([line, term]) => ({ term, version: firstVersion + line - firstLine }));
    return { ...outcome, rejected, deletes };
  }

  /** Writes the buffered documents, if there are any, as one segment. */
  flush(): WrittenSegment[] {
    const builder = this.#builder;
    if (!builder) return [];
    try {
      return [writeSegment(this.settings.folder, (sink) => builder.finish(sink))];
    } finally {
      this.close();
    }
  }

  /** With a `version`, every document gets it in place of its own. */
  merge(sources: readonly MergeSource[], version?: number): WrittenSegment & ReturnType<typeof mergeSegments> {
    const leaves: Leaf[] = [];
    try {
      for (const { source, deletions } of sources) {
        leaves.push({ deletions: deletions && Deletions.decode(deletions, 'a merge'), segment: Segment.open(source) });
      }
      const { folder, sort = null } = this.settings;
      return writeSegment(folder, (sink) => mergeSegments(leaves, sink, { sort, version }));
    } finally {
      for (const { segment } of leaves) segment.close();
    }
  }

  /** Discards the buffered documents. */
  close(): void {
    this.#builder?.close();
    this.#builder = undefined;
  }

  /** Tells whether the buffer is now full. */
  #add(document: PreparedDocument<TextValue>, version: number): boolean {
    const builder = (this.#builder ??= new SegmentBuilder());
    builder.add(document, version);
    return builder.maxDoc >= this.settings.bufferDocuments || builder.bytesUsed >= this.settings.bufferBytes;
  }
}

function tryToAdmit(schema: Schema, text: Uint8Array): AdmittedDocument | EngineError {
  try {
    return admitDocument(schema, text);
  } catch (error) {
    if (error instanceof EngineError && error.code === 'invalid-document') return error;
    throw error;
  }
}
