import type { ByteSink } from '../codec/byte-sink.js';
import { ColumnWriter } from '../codec/column-writer.js';
import { writeKeywordField, writeTextField, type TermFeed } from '../codec/field-writer.js';
import { ReadAhead } from '../codec/read-ahead.js';
import type { FieldEntry, Section } from '../codec/segment-format.js';
import { SegmentOutput } from '../codec/segment-output.js';
import { TermScan } from '../codec/term-scan.js';
import { EngineError } from '../errors.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Leaf } from './leaf.js';
import type { SegmentSummary } from './segment.js';
import { mergeStored, type StoredInput } from './stored-merger.js';

export interface MergeResult extends SegmentSummary {
  /** For each leaf, each doc's new number, or -1 if it was deleted. */
  readonly docMaps: Int32Array[];
}

interface Input extends StoredInput {
  /** `docMap` in the kernels' memory. */
  readonly docMapPointer: number;
}

/** An input that has the field being merged. */
interface FieldInput extends Input {
  readonly entry: FieldEntry;
}

/** Writes the leaves' live docs, in order, as one segment. It streams: only one term's postings are held at a time. */
export function mergeSegments(leaves: readonly Leaf[], sink: ByteSink): MergeResult {
  let maxDoc = 0;
  const docMaps = leaves.map(({ segment, deletions }) =>
    new Int32Array(segment.maxDoc).map((_, doc) => (deletions?.has(doc) ? -1 : maxDoc++)),
  );
  if (maxDoc === 0) throw new EngineError('invalid-argument', 'a merge needs at least one live document');

  const inputs = leaves.map(({ segment }, i) => ({
    segment,
    docMap: docMaps[i],
    docMapPointer: copyToHeap(docMaps[i]),
  }));
  try {
    const output = new SegmentOutput(sink);
    const source = mergeStored(output, inputs, maxDoc, ({ sources }) => sources);
    const hasLazy = inputs.some(({ segment }) => segment.lazySources);
    const lazySource = hasLazy ? mergeStored(output, inputs, maxDoc, ({ lazySources }) => lazySources) : undefined;
    const versions = mergeColumn(output, inputs, maxDoc, ({ segment }) => segment.file.contents.versions).column;
    const names = new Set(inputs.flatMap(({ segment }) => segment.fieldNames));
    const fields = [...names].map((name) => mergeField(output, fieldInputs(inputs, name), maxDoc));
    return { maxDoc, docMaps, bytes: output.finish({ maxDoc, fields, versions, source, lazySource }) };
  } finally {
    for (const { docMapPointer } of inputs) heap.release(docMapPointer);
  }
}

function copyToHeap(values: Int32Array): number {
  const pointer = heap.allocate(values.byteLength);
  heap.i32.set(values, pointer >> 2);
  return pointer;
}

function fieldInputs(inputs: readonly Input[], name: string): FieldInput[] {
  return inputs.flatMap((input) => {
    const field = input.segment.field(name);
    return field ? [{ ...input, entry: field.entry }] : [];
  });
}

function mergeField(output: SegmentOutput, inputs: readonly FieldInput[], maxDoc: number): FieldEntry {
  const { name, type } = inputs[0].entry;
  const other = inputs.find(({ entry }) => entry.type !== type);
  if (other) {
    throw new EngineError(
      'invalid-schema',
      `field "${name}" is ${type} in one segment and ${other.entry.type} in another`,
    );
  }
  if (type === 'text') return mergeText(output, inputs, maxDoc);
  if (type === 'keyword') return writeKeywordField(output, { name, maxDoc }, mergedTerms(inputs));
  return { name, type, ...mergeColumn(output, inputs, maxDoc, ({ entry }) => entry.column!) };
}

function mergeColumn<T extends Input>(
  output: SegmentOutput,
  inputs: readonly T[],
  maxDoc: number,
  columnOf: (input: T) => Section,
): { column: Section; docCount: number } {
  const writer = new ColumnWriter();
  try {
    for (const input of inputs) {
      const column = new ReadAhead(input.segment.file, columnOf(input));
      try {
        writer.addMerged(column.readAll(), input.docMapPointer, input.segment.maxDoc);
      } finally {
        column.release();
      }
    }
    return writer.write(output, maxDoc);
  } finally {
    writer.release();
  }
}

function mergeText(output: SegmentOutput, inputs: readonly FieldInput[], maxDoc: number): FieldEntry {
  const norms = heap.allocateZeroed(maxDoc);
  try {
    let sumTermFreq = 0;
    for (const { segment, entry, docMap } of inputs) {
      const old = segment.file.read(...entry.norms!);
      let surviving = 0;
      for (let doc = 0; doc < old.length; doc++) {
        if (docMap[doc] < 0 || old[doc] === 0) continue;
        heap.bytes[norms + docMap[doc]] = old[doc];
        surviving++;
      }
      if (surviving > 0) sumTermFreq += entry.terms!.sumTermFreq * (surviving / entry.docCount);
    }
    return writeTextField(output, { name: inputs[0].entry.name, maxDoc, norms, sumTermFreq }, mergedTerms(inputs));
  } finally {
    heap.release(norms);
  }
}

function mergedTerms(inputs: readonly FieldInput[]): TermFeed {
  return (writer, wrote) => {
    const scans = inputs.map(({ segment, entry }) => new TermScan(segment.file, entry.terms!, entry.type === 'text'));
    try {
      let open = [...scans.keys()].filter((i) => scans[i].next());
      while (open.length > 0) {
        const holders = holdersOfLeastTerm(scans, open);
        for (const i of holders) {
          kernels.addMergedPostings(writer, scans[i].openCursor(), inputs[i].docMapPointer);
          heap.refresh();
        }
        wrote(kernels.endTerm(writer, scans[holders[0]].name, scans[holders[0]].nameLength));
        for (const i of holders) if (!scans[i].next()) open = open.filter((other) => other !== i);
      }
    } finally {
      for (const scan of scans) scan.release();
    }
  };
}

/** Merges take about ten segments, too few for a heap to pay. */
function holdersOfLeastTerm(scans: readonly TermScan[], open: readonly number[]): number[] {
  let holders = [open[0]];
  for (let i = 1; i < open.length; i++) {
    const scan = scans[open[i]];
    const least = scans[holders[0]];
    const order = kernels.compareTerms(scan.name, scan.nameLength, least.name, least.nameLength);
    if (order < 0) holders = [open[i]];
    else if (order === 0) holders.push(open[i]);
  }
  return holders;
}
