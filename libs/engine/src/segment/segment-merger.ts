import type { ByteSink } from '../codec/byte-sink.js';
import { ColumnWriter, type WrittenColumn } from '../codec/column-writer.js';
import { writeKeywordField, writeTextField, type TermFeed } from '../codec/field-writer.js';
import { ReadAhead } from '../codec/read-ahead.js';
import type { FieldEntry, Section } from '../codec/segment-format.js';
import { SegmentOutput } from '../codec/segment-output.js';
import { TermScan } from '../codec/term-scan.js';
import { EngineError } from '../errors.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { IndexSort } from '../schema/index-sort.js';
import { mapBySort, mapInOrder } from './doc-maps.js';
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

/** What all parts of one merge write to. */
interface Target {
  readonly output: SegmentOutput;
  readonly maxDoc: number;
  /** Whether the inputs' docs interleave. */
  readonly isSorted: boolean;
}

export interface MergeOptions {
  /** `null` is none. Default: that of any input that has one. */
  readonly sort?: IndexSort | null;
  /** For every doc, in place of its own. */
  readonly version?: number;
}

/**
 * Writes the leaves' live docs as one segment, in the index's sort order or else as they stand.
 * It streams: only one term's postings are held at a time.
 */
export function mergeSegments(leaves: readonly Leaf[], sink: ByteSink, options: MergeOptions = {}): MergeResult {
  const { version, sort = leaves.map(({ segment }) => segment.file.contents.sort).find(Boolean) } = options;
  const { maxDoc, docMaps } = sort ? mapBySort(leaves, sort) : mapInOrder(leaves);
  if (maxDoc === 0) throw new EngineError('invalid-argument', 'A merge needs at least one live document.');

  const inputs = leaves.map(({ segment }, i) => ({
    segment,
    docMap: docMaps[i],
    docMapPointer: copyToHeap(docMaps[i]),
  }));
  try {
    const output = new SegmentOutput(sink);
    const target = { output, maxDoc, isSorted: Boolean(sort) };
    const source = mergeStored(output, inputs, maxDoc, ({ sources }) => sources);
    const hasLazy = inputs.some(({ segment }) => segment.lazySources);
    const lazySource = hasLazy ? mergeStored(output, inputs, maxDoc, ({ lazySources }) => lazySources) : undefined;
    const versions =
      version === undefined
        ? mergeColumn(target, inputs, ({ segment }) => segment.file.contents.versions).column
        : writeOneVersion(target, version);
    const names = new Set(inputs.flatMap(({ segment }) => segment.fieldNames));
    const fields = [...names].map((name) => mergeField(target, fieldInputs(inputs, name)));
    const bytes = output.finish({ maxDoc, fields, versions, source, lazySource, sort: sort ?? undefined });
    return { maxDoc, docMaps, bytes };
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

function writeOneVersion({ output, maxDoc }: Target, version: number): Section {
  const writer = new ColumnWriter();
  try {
    for (let doc = 0; doc < maxDoc; doc++) writer.add(doc, BigInt(version));
    return writer.write(output, maxDoc).column;
  } finally {
    writer.release();
  }
}

function mergeField(target: Target, inputs: readonly FieldInput[]): FieldEntry {
  const { output, maxDoc } = target;
  const { name, type } = inputs[0].entry;
  const other = inputs.find(({ entry }) => entry.type !== type);
  if (other) {
    throw new EngineError(
      'invalid-schema',
      `The field "${name}" is ${type} in one segment and ${other.entry.type} in another.`,
    );
  }
  if (type === 'text') return mergeText(target, inputs);
  if (type === 'keyword') return writeKeywordField(output, { name, maxDoc }, mergedTerms(target, inputs));
  return { name, type, ...mergeColumn(target, inputs, ({ entry }) => entry.column!, type) };
}

function mergeColumn<T extends Input>(
  { output, maxDoc, isSorted }: Target,
  inputs: readonly T[],
  columnOf: (input: T) => Section,
  type?: FieldEntry['type'],
): WrittenColumn {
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
    if (isSorted) kernels.sortColumnByDoc(writer.pointer, maxDoc);
    return writer.write(output, maxDoc, type);
  } finally {
    writer.release();
  }
}

function mergeText(target: Target, inputs: readonly FieldInput[]): FieldEntry {
  const { output, maxDoc } = target;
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
    const hasPositions = inputs.every(({ entry }) => entry.terms!.positions !== false);
    const field = { name: inputs[0].entry.name, maxDoc, norms, sumTermFreq, hasPositions };
    const merged = writeTextField(output, field, mergedTerms(target, inputs));
    const withPayloads = inputs.filter(({ entry }) => entry.payloads);
    if (withPayloads.length === 0) return merged;
    return { ...merged, payloads: mergeColumn(target, withPayloads, ({ entry }) => entry.payloads!).column };
  } finally {
    heap.release(norms);
  }
}

function mergedTerms({ maxDoc, isSorted }: Target, inputs: readonly FieldInput[]): TermFeed {
  return (writer, wrote) => {
    const cursors = isSorted ? heap.allocate(maxDoc * 4) : 0;
    const scans = inputs.map(({ segment, entry }) => new TermScan(segment.file, entry.terms!, entry.type === 'text'));
    try {
      let open = [...scans.keys()].filter((i) => scans[i].next());
      while (open.length > 0) {
        const holders = holdersOfLeastTerm(scans, open);
        for (const i of holders) {
          if (isSorted) kernels.gatherPostings(scans[i].openCursor(), inputs[i].docMapPointer, cursors);
          else kernels.addMergedPostings(writer, scans[i].openCursor(), inputs[i].docMapPointer);
          heap.refresh();
        }
        if (isSorted) kernels.addGatheredPostings(writer, cursors);
        wrote(kernels.endTerm(writer, scans[holders[0]].name, scans[holders[0]].nameLength));
        for (const i of holders) if (!scans[i].next()) open = open.filter((other) => other !== i);
      }
    } finally {
      kernels.dropGatheredPostings();
      heap.release(cursors);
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
