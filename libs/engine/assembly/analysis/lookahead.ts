// The characters that a token may take, read one at a time from its start.
import { entryOf } from './characters';
import { decode, decodedBytes } from './utf8';

/** A rule sees no further than this many UTF-16 units, so a longer word goes on as another token. */
export const MAX_WORD_UNITS = 255;

/** The character last read, its entry, and where it ends. */
export let codePoint: u32 = 0;
export let entry: u32 = 0;
export let readEnd: usize = 0;

let limit: usize = 0;
let unitsLeft = 0;

export function lookFrom(start: usize, end: usize): void {
  readEnd = start;
  limit = end;
  unitsLeft = MAX_WORD_UNITS;
}

/** Reads one more character, if the text and the longest token have room for it. */
export function readCharacter(): bool {
  if (readEnd >= limit) return false;
  codePoint = inline.always(decode(readEnd, limit));
  unitsLeft -= codePoint > 0xffff ? 2 : 1;
  if (unitsLeft < 0) return false;
  readEnd += decodedBytes;
  entry = inline.always(entryOf(codePoint));
  return true;
}
