// Each case that a decoder fails on costs new threads, which is why this is not among the quick tests.
import { afterAll, expect } from 'vitest';
import { fuzz } from './testing/fuzz.js';
import { resealedSegment, SegmentReader } from './testing/segments.js';

/** A decoder that loops is ended at the deadline. A slow machine only makes a case show less. */
const PATIENCE_MS = 1000;

const reader = await SegmentReader.start();
afterAll(() => reader.close());

fuzz('a segment that is wrong under good checksums leaves the answers of another as they were', {
  cases: 50,
  codes: ['corrupt-index', 'timeout'],
  make: resealedSegment,
  async run({ bytes }) {
    try {
      await reader.read(bytes, PATIENCE_MS);
    } finally {
      expect(await reader.readSound().catch(String)).toEqual(reader.soundResults);
    }
  },
});
