import { MemorySink } from '../../codec/byte-sink.js';
import { prepareDocument } from '../../schema/prepare-document.js';
import { Schema } from '../../schema/schema.js';
import { SegmentBuilder } from '../../segment/segment-builder.js';

export const schema = new Schema({
  fields: {
    body: { type: 'text' },
    tag: { type: 'keyword' },
    serial: { type: 'long' },
    notes: { type: 'text', analyzer: 'english', lazy: true },
  },
});

/** One segment in memory. A document's `serial` is also its version. */
export function buildSegment(documents: readonly { id: string; serial?: number | bigint }[]): { bytes: Uint8Array } {
  const builder = new SegmentBuilder();
  for (const document of documents) {
    builder.add(prepareDocument(schema, document), typeof document.serial === 'number' ? document.serial : 0);
  }
  const sink = new MemorySink();
  builder.finish(sink);
  return { bytes: sink.bytes() };
}

export const term = (field: string, term: string) => ({ type: 'term', field, term }) as const;
