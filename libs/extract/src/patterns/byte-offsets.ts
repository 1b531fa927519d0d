import { isUtf8 } from 'node:buffer';
import type { Decoder } from '../text/charsets.js';

const LONGEST_CHARACTER = 4;
/** Room for a byte-order mark, or for ISO-2022-JP's switches of character set around a character. */
const MARK_BYTES = 8;

/** Where in `bytes` each of the ascending `places` of `text` is, given that `decode(bytes)` is `text`. */
export function byteOffsets(bytes: Buffer, text: string, decode: Decoder, places: readonly number[]): number[] {
  const isValidUtf8 = isUtf8(bytes);
  const markLength = bytes.length - Buffer.byteLength(text);
  let place = 0;
  let offset = 0;
  if (isValidUtf8 && (markLength === 0 || bytes.toString('utf8', 0, markLength) === '\ufeff')) {
    return places.map((next) => {
      offset += Buffer.byteLength(text.slice(place, next));
      place = next;
      return markLength + offset;
    });
  }
  if (bytes.length === text.length) return [...places];

  return places.map((next) => {
    // Only ISO-2022-JP passes for UTF-8 here, and it cannot be read from the middle.
    if (isValidUtf8) place = offset = 0;
    offset += lengthOf(text.slice(place, next), bytes.subarray(offset), decode);
    place = next;
    return offset;
  });
}

/** The most bytes that give no more than `start`, found by bisection, since a decoder does not tell. */
function lengthOf(start: string, bytes: Buffer, decode: Decoder): number {
  let low = 0;
  let high = Math.min(bytes.length, start.length * (LONGEST_CHARACTER + MARK_BYTES) + MARK_BYTES);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (decode(bytes.subarray(0, middle)).length <= start.length) low = middle;
    else high = middle - 1;
  }
  // A character that is cut short may come out as several, and end the bisection a little early.
  for (let length = Math.min(low + MARK_BYTES, bytes.length); length > low; length--) {
    if (decode(bytes.subarray(0, length)) === start) return length;
  }
  return low;
}
