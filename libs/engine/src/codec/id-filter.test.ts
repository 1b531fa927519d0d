import { expect, it } from 'vitest';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { kernels } from '../kernels/kernels.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { SegmentBuilder } from '../segment/segment-builder.js';
import { Segment } from '../segment/segment.js';
import { MemorySink } from './byte-sink.js';

const idsFrom = (first, length) => Array.from({ length }, (_, i) => `${'é/'.repeat((first + i) % 7)}${first + i}`);

function segmentOf(ids) {
  const builder = new SegmentBuilder();
  const schema = new Schema();
  for (const id of ids) builder.add(prepareDocument(schema, { id }), 0);
  const sink = new MemorySink();
  builder.finish(sink);
  return Segment.open({ bytes: sink.bytes() });
}

/** The filter as its description gives it. */
function expectedFilter(ids) {
  const words = new BigUint64Array(Math.ceil(ids.length / 4));
  for (const bytes of ids.map((id) => Buffer.from(id))) {
    let hash = BigInt(bytes.length);
    for (let at = 0; at < bytes.length; at += 8) {
      hash ^= Buffer.concat([bytes.subarray(at)], 8).readBigUInt64LE();
      hash = BigInt.asUintN(64, (hash ^ (hash >> 30n)) * 0xbf58476d1ce4e5b9n);
      hash = BigInt.asUintN(64, (hash ^ (hash >> 27n)) * 0x94d049bb133111ebn);
      hash ^= hash >> 31n;
    }
    const word = Number(((hash >> 32n) * BigInt(words.length)) >> 32n);
    for (let group = 0n; group < 5n; group++) words[word] |= 1n << ((hash >> (group * 6n)) & 63n);
  }
  return Buffer.from(words.buffer);
}

it.each([1, 4, 5, 300])('writes the filter of %i ids as it is described', (count) => {
  const { file } = segmentOf(idsFrom(0, count));
  expect(file.read(...file.contents.fields[0].filter)).toEqual(expectedFilter(idsFrom(0, count)));
});

it('passes every id of the segment and few others, one by one and in lists of any length', () => {
  const { idFilter } = segmentOf(idsFrom(0, 20_000));
  expect(idsFrom(0, 20_000).every((id) => idFilter.mayHold(id))).toBe(true);
  expect(idsFrom(20_000, 20_000).filter((id) => idFilter.mayHold(id)).length).toBeLessThan(200);

  const text = new GrowableBuffer();
  for (const ids of [idsFrom(19_997, 6), idsFrom(15_000, 10_000)]) {
    const hashes = new GrowableBuffer();
    for (const id of ids) hashes.pushInt64(kernels.hashId(text.setText(id), text.length));
    expect([...idFilter.sift(hashes)]).toEqual([...ids.keys()].filter((place) => idFilter.mayHold(ids[place])));
  }
});
