import { ReadAhead } from '../codec/read-ahead.js';
import type { StoredEntry } from '../codec/segment-format.js';
import type { SegmentOutput } from '../codec/segment-output.js';
import type { StoredReader } from '../codec/stored-reader.js';
import { writeStored } from '../codec/stored-writer.js';
import { keepsOrder } from './doc-maps.js';
import type { Segment } from './segment.js';

export interface StoredInput {
  readonly segment: Segment;
  /** Each doc's new number, or -1. */
  readonly docMap: Int32Array;
}

const EMPTY = { pointer: 0, length: 0 };

/** Compresses the live records anew, with one table for all. `readerOf` gives undefined where there are none. */
export function mergeStored(
  output: SegmentOutput,
  inputs: readonly StoredInput[],
  count: number,
  readerOf: (segment: Segment) => StoredReader | undefined,
): StoredEntry {
  const inputOf = new Int32Array(count);
  const oldDocOf = new Int32Array(count);
  inputs.forEach(({ docMap }, input) =>
    docMap.forEach((doc, oldDoc) => {
      if (doc < 0) return;
      inputOf[doc] = input;
      oldDocOf[doc] = oldDoc;
    }),
  );

  const readers = inputs.map(({ segment }) => readerOf(segment));
  const passes = (aheadBytesOf: (input: StoredInput) => number | undefined) =>
    readers.map(
      (reader, i) => reader && new ReadAhead(inputs[i].segment.file, reader.entry.records, aheadBytesOf(inputs[i])),
    );
  const sampling = passes(() => 0);
  // Reading ahead would be wasted on an input that the merge is the first to sort.
  const copying = passes(({ docMap }) => (keepsOrder(docMap) ? undefined : 0));
  try {
    return writeStored(output, {
      count,
      bytes: readers.reduce((sum, reader) => sum + (reader?.entry.rawBytes ?? 0), 0),
      read: (doc, inOrder) =>
        readers[inputOf[doc]]?.record(oldDocOf[doc], (inOrder ? copying : sampling)[inputOf[doc]]) ?? EMPTY,
    });
  } finally {
    for (const pass of [...sampling, ...copying]) pass?.release();
  }
}
