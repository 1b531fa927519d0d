import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { ID_FIELD } from '../schema/field.js';
import { ColumnWriter } from './column-writer.js';
import { averageLength, LENGTH_FACTORS_BYTES, USUAL_BM25, writeLengthFactors } from './length-norms.js';
import type { FieldEntry, TermsEntry } from './segment-format.js';
import { listView, type SegmentOutput } from './segment-output.js';

const DRAIN_BYTES = 256 * 1024;
const lengthFactors = heap.allocate(LENGTH_FACTORS_BYTES);
const results = heap.allocate(6 * 8);

/**
 * Feeds a field's terms, in order, to the kernels' writer. After each it calls `wrote` with what the kernels'
 * `endTerm` gave.
 */
export type TermFeed = (writer: number, wrote: (pendingBytes: number) => void) => void;

/** `norms` points at a byte for each doc. `sumTermFreq` only tunes the score bounds, so it may be an estimate. */
export function writeTextField(
  output: SegmentOutput,
  field: { name: string; maxDoc: number; norms: number; sumTermFreq: number; hasPositions: boolean },
  feed: TermFeed,
): FieldEntry {
  const normBytes = heap.view(field.norms, field.maxDoc);
  let docCount = 0;
  for (let doc = 0; doc < normBytes.length; doc++) if (normBytes[doc] !== 0) docCount++;
  const norms = output.writeSection(normBytes);
  const peakAverage = averageLength(field.sumTermFreq, docCount);
  writeLengthFactors(heap.f32, lengthFactors >> 2, peakAverage, USUAL_BM25);

  const writer = kernels.newFieldWriter(field.norms, lengthFactors, field.hasPositions);
  try {
    const terms = { ...writeTerms(output, writer, feed), ...(!field.hasPositions && { positions: false as const }) };
    return { name: field.name, type: 'text', docCount, norms, peakAverage, terms };
  } finally {
    kernels.freeFieldWriter(writer);
  }
}

export function writeKeywordField(
  output: SegmentOutput,
  field: { name: string; maxDoc: number },
  feed: TermFeed,
): FieldEntry {
  const writer = kernels.newFieldWriter(0, 0, false);
  const ordinals = new ColumnWriter();
  const filterBytes = kernels.idFilterBytes(field.maxDoc);
  const filterBits = field.name === ID_FIELD ? heap.allocateZeroed(filterBytes) : 0;
  try {
    kernels.fillIdFilter(writer, filterBits, filterBytes);
    const terms = writeTerms(output, writer, feed);
    const filter = filterBits ? output.writeSection(heap.view(filterBits, filterBytes)) : undefined;
    kernels.addOrdinals(writer, ordinals.pointer, field.maxDoc);
    return { name: field.name, type: 'keyword', terms, filter, ...ordinals.write(output, field.maxDoc) };
  } finally {
    heap.release(filterBits);
    ordinals.release();
    kernels.freeFieldWriter(writer);
  }
}

function writeTerms(output: SegmentOutput, writer: number, feed: TermFeed): TermsEntry {
  const pending = kernels.pendingPostings(writer);
  const drain = (): void => {
    output.write(listView(pending));
    kernels.emptyList(pending);
  };

  const start = output.startSection();
  heap.refresh();
  feed(writer, (pendingBytes) => {
    heap.refresh();
    if (pendingBytes >= DRAIN_BYTES) drain();
  });
  drain();
  const postings = output.sectionSince(start);

  kernels.finishField(writer, results);
  heap.refresh();
  const [blockList, indexList, count, longest, sumDocFreq, sumTermFreq] = heap.f64.slice(
    results >> 3,
    (results >> 3) + 6,
  );
  const blocks = output.writeSection(listView(blockList));
  const index = output.writeSection(listView(indexList));
  return { count, longest, sumDocFreq, sumTermFreq, postings, blocks, index };
}
