// Records in another form than JSON Lines, such as CSV rows, which the indexing threads convert themselves.
import { createRequire } from 'node:module';
import type { RejectedLine } from './line-chunks.js';
import type { Term } from './match-deletes.js';

/** Whole records, in a buffer of their own that a thread can take over. */
export interface RecordChunk<Context = unknown> {
  /** The path of a module that exports a `Converter` as `convert`. Only the program itself can name one. */
  readonly converter: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** The number that the first record has among the rejected lines. */
  readonly firstLine: number;
  readonly lineCount: number;
  /** Plain data for the converter. */
  readonly context: Context;
}

export interface ConvertedLines {
  /** A line for each record, blank if it has no document. Records may be left off the end. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly rejected: readonly RejectedLine[];
  /** By line: the documents that hold the term are deleted if that line is accepted. */
  readonly replaces: ReadonlyMap<number, Term>;
  /** Rewords the reason why the engine rejected a line. */
  describe(line: RejectedLine): string;
}

/** No two records of an index have the same version, which is `firstVersion` for the chunk's first. */
export type Converter<Context = unknown> = (chunk: RecordChunk<Context>, firstVersion: number) => ConvertedLines;

/** A thread answers its calls synchronously, so this cannot be `import`. */
export function loadConverter(path: string): Converter {
  return (createRequire(import.meta.url)(path) as { convert: Converter }).convert;
}
