import type { Rejection } from '@skerry/api';
import { EngineError, Schema, type SchemaDefinition } from '@skerry/engine';
import { admitDocument } from '@skerry/engine/internal';
import type { RecordBatch } from '../records/record-collector.js';

export interface CheckTask {
  readonly batch: RecordBatch;
  readonly schema: SchemaDefinition;
  readonly limits: { readonly maxFields: number; readonly maxDepth: number };
}

export interface CheckedBatch {
  /** The accepted documents as JSON Lines, each with its id. */
  readonly lines: Uint8Array;
  readonly count: number;
  /** In order of line. */
  readonly rejected: readonly Rejection[];
  /** The schema with the fields that these documents brought. Absent if they brought none. */
  readonly grownSchema?: SchemaDefinition;
}

/** In valid JSON a line end stands only between tokens, where it means nothing. */
const onOneLine = (json: string) =>
  json.includes('\n') || json.includes('\r') ? json.replace(/[\r\n]\s*/g, '') : json;

/** Parses a batch's records and holds them to the schema. This is also the entry of the worker threads. */
export default function checkBatch({ batch, schema: definition, limits }: CheckTask): CheckedBatch {
  const given = new Schema(definition);
  const accepted: string[] = [];
  const rejected = [...batch.rejected];
  let schema = given;
  let end = 0;
  for (const [place, length] of batch.lengths.entries()) {
    end += length;
    try {
      const admitted = admitDocument(schema, batch.bytes.subarray(end - length, end), limits);
      schema = admitted.schema;
      accepted.push(onOneLine(admitted.json));
    } catch (error) {
      if (!(error instanceof EngineError)) throw error;
      rejected.push({ line: batch.lines[place] ?? 0, detail: error.message });
    }
  }
  return {
    lines: Buffer.from(accepted.join('\n')),
    count: accepted.length,
    rejected: rejected.sort((a, b) => a.line - b.line),
    grownSchema: schema === given ? undefined : schema.toJSON(),
  };
}
