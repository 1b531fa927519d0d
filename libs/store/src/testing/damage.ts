import { crc32 } from 'node:zlib';

/** A copy with one bit wrong. */
export function flipBit(bytes: Uint8Array, place = bytes.length >> 1): Buffer {
  const copy = Buffer.from(bytes);
  copy[place] ^= 1;
  return copy;
}

/** A stored object as a release with the next format might begin it. Every kind has its format at byte 4. */
export function inNextFormat(bytes: Uint8Array): Buffer {
  const copy = Buffer.from(bytes);
  copy[4]++;
  if (copy.toString('latin1', 0, 4) === 'SKRY') copy.writeUInt32LE(crc32(copy.subarray(0, 40)), 40);
  return copy;
}
