import { MemorySink } from '../../codec/byte-sink.js';
import type { PreparedDocument } from '../../schema/prepared-document.js';
import { Deletions } from '../deletions.js';
import type { Leaf } from '../leaf.js';
import { SegmentBuilder } from '../segment-builder.js';
import { Segment } from '../segment.js';

export function segmentBytes(documents: readonly PreparedDocument[], firstVersion = 0): Uint8Array {
  const builder = new SegmentBuilder();
  documents.forEach((document, doc) => builder.add(document, firstVersion + doc));
  const sink = new MemorySink();
  builder.finish(sink);
  return sink.bytes();
}

export function buildSegment(documents: readonly PreparedDocument[], firstVersion = 0): Segment {
  return Segment.open({ bytes: segmentBytes(documents, firstVersion) });
}

/** One leaf for each run between `starts`. A document's version, like its entry in `deleted`, is its index. */
export function buildLeaves(
  documents: readonly PreparedDocument[],
  starts: readonly number[],
  deleted: ReadonlySet<number> = new Set(),
): Leaf[] {
  return starts.map((start, i) => {
    const segment = buildSegment(documents.slice(start, starts[i + 1]), start);
    const deletions = new Deletions(segment.maxDoc);
    for (let doc = 0; doc < segment.maxDoc; doc++) if (deleted.has(start + doc)) deletions.add(doc);
    return deletions.count > 0 ? { segment, deletions } : { segment };
  });
}
