import { crc32 } from 'node:zlib';
import { Deletions } from '@skerry/engine/internal';
import { afterAll, expect } from 'vitest';
import { decodeBatch, encodeBatch } from '../../libs/store/src/log/batch.js';
import { LABEL_BYTES } from '../../libs/store/src/objects/envelope.js';
import { fuzz } from './testing/fuzz.js';
import { mutateBytes } from './testing/mutations.js';
import { SegmentReader, SOUND_SEGMENT } from './testing/segments.js';

const DAMAGE = ['corrupt-index', 'corrupt-object', 'unsupported-format'];

const reader = await SegmentReader.start();
afterAll(() => reader.close());

fuzz('a damaged segment never gives another answer', {
  cases: 40,
  codes: DAMAGE,
  make: (random) =>
    random.pick([
      () => mutateBytes(random, SOUND_SEGMENT),
      () => mutateBytes(random, SOUND_SEGMENT, SOUND_SEGMENT.length - 64),
      () => SOUND_SEGMENT.subarray(0, SOUND_SEGMENT.length - random.skewed(SOUND_SEGMENT.length)),
    ])(),
  run: async (bytes) => expect(await reader.read(bytes)).toEqual(reader.soundResults),
});

fuzz('deletions with a good checksum', {
  cases: 300,
  codes: DAMAGE,
  make(random) {
    const deletions = new Deletions(300);
    for (const doc of random.list(0, 50, () => random.integer(0, 299))) deletions.add(doc);
    const bytes = mutateBytes(random, deletions.encode());
    bytes.writeUInt32LE(crc32(bytes.subarray(16), crc32(bytes.subarray(0, 12))), 12);
    return bytes;
  },
  run(bytes) {
    const deletions = Deletions.decode(bytes, 'of a test');
    expect([...deletions].filter((doc) => doc < deletions.maxDoc)).toHaveLength(deletions.count);
  },
});

fuzz("a batch of the log in a store's envelope, with good checksums", {
  cases: 500,
  codes: DAMAGE,
  make(random) {
    const entries = [
      { kind: 'documents', lines: Buffer.from('{"id":"a"}\n'), count: 1 },
      { kind: 'deletes', ids: ['b'] },
    ];
    const bytes = mutateBytes(
      random,
      Buffer.concat(encodeBatch({ entries, revision: 1, writtenAt: 2 }, 'ab'.repeat(16))),
    );
    bytes.writeUInt32LE(crc32(bytes.subarray(LABEL_BYTES)), 36);
    bytes.writeUInt32LE(crc32(bytes.subarray(0, 40)), 40);
    return bytes;
  },
  run: (bytes) => decodeBatch(bytes, 1, 'log/1'),
});
