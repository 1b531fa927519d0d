import { isUtf8 } from 'node:buffer';
import type { RejectedLine } from '@skerry/api';
import { EngineError, Schema, type SchemaDefinition } from '@skerry/engine';
import { admitDocument, FlatRecords } from '@skerry/engine/internal';
import { RowError } from '../csv/cells.js';
import { RowReader } from '../csv/row-reader.js';
import type { RecordBatch } from '../records/record-collector.js';
import { joinBytes } from './join-bytes.js';
import { textNotices } from './text-notices.js';

export interface CheckTask {
  readonly batch: RecordBatch;
  readonly schema: SchemaDefinition;
  readonly limits: { readonly maxFields: number; readonly maxDepth: number };
}

export interface CheckedBatch {
  /** The task's batch, given back in case it has to be checked again. */
  readonly batch: RecordBatch;
  /** The accepted documents as JSON Lines, each with its id. They may be the batch's own bytes. */
  readonly lines: Uint8Array<ArrayBuffer>;
  readonly count: number;
  /** In order of line. */
  readonly rejected: readonly RejectedLine[];
  readonly notices: readonly string[];
  /** The schema with the fields that these documents brought. Absent if they brought none. */
  readonly grownSchema?: SchemaDefinition;
}

const NOT_UTF8 = 'The record is not UTF-8. Save it as UTF-8, or name its charset, such as windows-1252.';
const LINE_END = Buffer.from('\n');

/** The admitted document as one line: for most, the very bytes that were sent. */
function lineOf(json: string, sent: Uint8Array | undefined): Uint8Array {
  // In valid JSON a line end stands only between tokens, where it means nothing.
  if (json.includes('\n') || json.includes('\r')) return Buffer.from(json.replace(/[\r\n]\s*/g, ''));
  const line = Buffer.from(json);
  return sent && line.equals(sent) ? sent : line;
}

/** Parses a batch's records and holds them to the schema. */
export function checkBatch({ batch, schema: definition, limits }: CheckTask): CheckedBatch {
  const given = new Schema(definition);
  const pieces: Uint8Array[] = [];
  const rejected = [...batch.rejected];
  const rows = batch.table && new RowReader(batch.table, limits);
  const notices: string[] = [];
  let schema = given;
  let flatRecords = new FlatRecords(schema, limits.maxDepth);
  let end = -1;
  let unchanged = 0;
  const keep = (line: Uint8Array, sent: Uint8Array): void => {
    pieces.push(line, LINE_END);
    if (line === sent) unchanged++;
  };
  for (const [place, length] of batch.lengths.entries()) {
    end += length + 1;
    const sent = batch.bytes.subarray(end - length, end);
    const line = batch.lines[place] ?? 0;
    const flat = rows ? undefined : flatRecords.prepare(sent);
    if (flat) {
      keep(flat.sent, sent);
      continue;
    }
    try {
      const record = rows ? rows.read(sent, line, schema) : { json: sent, schema };
      if (!record) continue;
      const admitted = admitDocument(record.schema, record.json, limits);
      if (admitted.schema !== schema) flatRecords = new FlatRecords(admitted.schema, limits.maxDepth);
      schema = admitted.schema;
      if (admitted.newFields) notices.push(...textNotices(admitted));
      keep(lineOf(admitted.json, rows ? undefined : sent), sent);
    } catch (error) {
      if (!(error instanceof EngineError || error instanceof RowError)) throw error;
      rejected.push({ line, detail: isUtf8(sent) ? error.message : NOT_UTF8 });
    }
  }
  return {
    batch,
    lines: unchanged === batch.lengths.length ? batch.bytes : joinBytes(pieces),
    count: pieces.length / 2,
    rejected: rejected.sort((a, b) => a.line - b.line),
    notices,
    grownSchema: schema === given ? undefined : schema.toJSON(),
  };
}
