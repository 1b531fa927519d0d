import { Schema, type SchemaDefinition } from '@skerry/engine';
import {
  FlatRecords,
  prepareDocument,
  SegmentBuilder,
  type PreparedDocument,
  type TextValue,
} from '@skerry/engine/internal';
import { LEDGER, messageOf, noteDocument, shardOf, type Note, type Problem } from '@skerry/store';
import { writeScratchFile } from '../threads/local-segment.js';
import { fileDocument, type ReadFile } from './file-document.js';
import { idInLine } from './id-in-line.js';

/** Lines with a `failure` are not read, but noted as having failed so. */
export type BuildPart = { readonly firstVersion: number; readonly failure?: Problem } & (
  { lines: Uint8Array } | { files: readonly ReadFile[] }
);

export interface BuildTask {
  readonly schema: SchemaDefinition;
  readonly shards: number;
  readonly parts: readonly BuildPart[];
  /** The start of the paths to write. */
  readonly pathPrefix: string;
}

export interface BuiltSegment {
  readonly shard: number;
  readonly path: string;
  readonly maxDoc: number;
  readonly bytes: number;
}

const NEWLINE = 10;
/** Ingest has applied its own limit, and what it acknowledged must not be refused under another. */
const NO_LIMITS = { maxDepth: Infinity };

/** Writes a segment for each shard that the task touches, and one for the ledger if there is anything to note. */
export function buildSegments(task: BuildTask): BuiltSegment[] {
  const schema = new Schema(task.schema);
  const flatRecords = new FlatRecords(schema);
  const prepareLine = (line: Uint8Array) => flatRecords.prepare(line) ?? prepareDocument(schema, line, NO_LIMITS);
  const builders = new Map<number, SegmentBuilder>();
  const add = (shard: number, document: PreparedDocument<TextValue>, version: number): void => {
    if (!builders.has(shard)) builders.set(shard, new SegmentBuilder());
    builders.get(shard)!.add(document, version);
  };
  try {
    for (const part of task.parts) {
      let version = part.firstVersion;
      for (const item of 'lines' in part ? linesOf(part.lines) : part.files) {
        const { id, document, note } =
          item instanceof Uint8Array ? fromLine(prepareLine, item, version, part.failure) : fromFile(schema, item);
        if (document) add(shardOf(id, task.shards), document, version);
        if (note) add(LEDGER, noteDocument(id, note), version);
        version++;
      }
    }
    return [...builders].map(([shard, builder]) => {
      const path = `${task.pathPrefix}.${shard}.seg`;
      const { maxDoc, bytes } = writeScratchFile(path, (sink) => builder.finish(sink));
      return { shard, path, maxDoc, bytes };
    });
  } finally {
    for (const builder of builders.values()) builder.close();
  }
}

interface Outcome {
  id: string;
  document?: PreparedDocument<TextValue>;
  note?: Note;
}

function fromLine(
  prepare: (line: Uint8Array) => PreparedDocument<TextValue>,
  line: Uint8Array,
  version: number,
  failure?: Problem,
): Outcome {
  const failed = (why: Problem): Outcome => ({ id: idInLine(line) ?? `#${version}`, note: { failure: why } });
  if (failure) return failed(failure);
  try {
    const document = prepare(line);
    return { id: document.id, document };
  } catch (error) {
    return failed({ reason: 'invalid', detail: messageOf(error) });
  }
}

function fromFile(schema: Schema, file: ReadFile): Outcome {
  const { id, stamp, size, modified, failure } = file;
  try {
    return { id, document: fileDocument(schema, file), note: { stamp, failure } };
  } catch (error) {
    const note = { stamp, failure: { reason: 'invalid', detail: messageOf(error) } };
    const bare = file.text === undefined && file.metadata === undefined;
    return { id, note, document: bare ? undefined : fromFile(schema, { id, stamp, size, modified }).document };
  }
}

export function* linesOf(bytes: Uint8Array): Generator<Uint8Array> {
  // Buffer's search is many times faster than Uint8Array's.
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let start = 0; start < buffer.length;) {
    const newline = buffer.indexOf(NEWLINE, start);
    const end = newline < 0 ? buffer.length : newline;
    if (end > start) yield buffer.subarray(start, end);
    start = end + 1;
  }
}
