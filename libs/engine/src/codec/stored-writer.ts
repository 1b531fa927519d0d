// Stored documents: one record of bytes for each doc. Each is compressed by itself, with a table of byte pairs that
// is learnt from the segment's own records, so a hit costs one small read and no neighbour is decompressed with it.
//
//   pairs     the table: see assembly/codec/pair-table.ts
//   records   each one's packed codes, or its own bytes if those are no more
//   ends      a column: for each doc, twice where its record ends, plus one if the record is not compressed
import type { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { ColumnWriter } from './column-writer.js';
import type { StoredEntry } from './segment-format.js';
import { listView, type SegmentOutput } from './segment-output.js';

/** The records to store. The bytes that `read` points at need last only until its next call. */
export interface Records {
  readonly count: number;
  /** Of all records together. It only sizes the table, so it may be an estimate. */
  readonly bytes: number;
  /** Called for a scattered sample first, and then for every doc in order. */
  read(doc: number, inOrder: boolean): Pick<GrowableBuffer, 'pointer' | 'length'>;
}

/** More would compress a little better, but the encoder's tables would no longer fit a processor's own cache. */
const MOST_CODES = 16_384;
const FEWEST_CODES = 512;
/** A code costs four bytes on disk and nine in memory, so it should have at least this much text to serve. */
const BYTES_PER_CODE = 64;
const MOST_SAMPLE_BYTES = 3 * 2 ** 20;
/** Learning costs as much for each byte as encoding does, and a segment of a few megabytes is soon merged. */
const MOST_SAMPLE_SHARE = 1 / 4;
const LEAST_SAMPLE_BYTES = 2 ** 19;
const LEAST_SAMPLE_OF_A_RECORD = 4096;
/** A prime above any doc count, so that stepping by it visits every doc once. */
const SAMPLE_STEP = 2_654_435_761;
const DRAIN_BYTES = 256 * 1024;

export function writeStored(output: SegmentOutput, records: Records): StoredEntry {
  const capacity =
    2 ** Math.floor(Math.log2(Math.min(Math.max(records.bytes / BYTES_PER_CODE, FEWEST_CODES), MOST_CODES)));
  const encoder = kernels.newPairEncoder(capacity);
  const ends = new ColumnWriter();
  try {
    learn(encoder, records);
    const pairs = output.writeSection(listView(kernels.learntPairs(encoder)));
    const start = output.startSection();
    const rawBytes = encode(encoder, records, ends, output);
    return { rawBytes, pairs, records: output.sectionSince(start), ends: ends.write(output, records.count).column };
  } finally {
    ends.release();
    kernels.freePairEncoder(encoder);
  }
}

function learn(encoder: number, records: Records): void {
  const sampleBytes = Math.min(MOST_SAMPLE_BYTES, Math.max(LEAST_SAMPLE_BYTES, records.bytes * MOST_SAMPLE_SHARE));
  const mostOfARecord = Math.max(LEAST_SAMPLE_OF_A_RECORD, Math.floor(sampleBytes / records.count));
  for (let visited = 0, doc = 0, sampled = 0; visited < records.count && sampled < sampleBytes; visited++) {
    doc = (doc + SAMPLE_STEP) % records.count;
    const record = records.read(doc, false);
    const length = Math.min(record.length, mostOfARecord);
    const freeCodes = kernels.learnPairs(encoder, record.pointer, length);
    heap.refresh();
    if (freeCodes === 0) return;
    sampled += length;
  }
}

/** Gives the records' size before compression. */
function encode(encoder: number, records: Records, ends: ColumnWriter, output: SegmentOutput): number {
  const encoded = kernels.encodedRecords(encoder);
  let rawBytes = 0;
  for (let doc = 0, end = 0; doc < records.count; doc++) {
    const { pointer, length } = records.read(doc, true);
    const size = kernels.encodePairs(encoder, pointer, length);
    rawBytes += length;
    end += size;
    ends.add(doc, BigInt(end * 2 + (size === length ? 1 : 0)));
    if (kernels.listLength(encoded) < DRAIN_BYTES && doc + 1 < records.count) continue;
    output.write(listView(encoded));
    kernels.emptyList(encoded);
  }
  return rawBytes;
}
