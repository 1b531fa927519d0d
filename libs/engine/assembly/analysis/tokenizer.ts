// Splits UTF-8 into the lower-cased words of Lucene's StandardAnalyzer. Plain ASCII words are found and lower-cased
// 16 bytes at a time. Anything else goes to the rules, and the longest of their matches is the token.
import { Break, breakOf, entryOf, lowerCaseOf, SOUTH_EAST_ASIAN } from './characters';
import { isKey, matchEmoji, mayStartEmoji } from './emoji-rule';
import { MAX_WORD_UNITS } from './lookahead';
import { decode, decodedBytes, encode } from './utf8';
import { matchExactly, matchSouthEastAsian, matchWord } from './word-rules';

/** The room that `nextWord` needs: three bytes for each UTF-16 unit, and slack for a vector store. */
export const MAX_WORD_BYTES: i32 = MAX_WORD_UNITS * 3 + 19;

const SPACE: u8 = 0x20;
const DIGIT_ZERO: u8 = 0x30;
const UNDERSCORE: u8 = 0x5f;
const FIRST_NON_ASCII: u8 = 0x80;

/** Where the last word stands in the text. The search for the next one begins at `wordEnd`. */
export let wordStart: usize = 0;
export let wordEnd: usize = 0;
let textEnd: usize = 0;

export function startWords(text: usize, end: usize): void {
  wordEnd = text;
  textEnd = end;
}

/** Writes the next lower-cased word at `out`. Gives its length in bytes, or 0 at the end of the text. */
export function nextWord(out: usize): i32 {
  // Most words are plain ASCII, and one vector holds the gap before them, the word and the byte after it.
  const bytes = v128.load(wordEnd);
  const lanes = i8x16.bitmask(inline.always(wordLanes(bytes)));
  const gap = ctz(lanes | i8x16.bitmask(bytes) | 0x10000);
  const length = ctz(~(lanes >>> gap));
  const start = wordEnd + gap;
  const stop = start + length;
  if (length === 0 || gap + length === 16 || stop > textEnd) return nextAnyWord(out);
  if (load<u8>(start) === UNDERSCORE || inline.always(mayGoOn(stop, textEnd))) return nextAnyWord(out);
  v128.store(out, inline.always(lowerCaseAscii(v128.load(start))));
  wordStart = start;
  wordEnd = stop;
  return length;
}

function nextAnyWord(out: usize): i32 {
  const end = textEnd;
  let at = wordEnd;
  while (at < end) {
    const bytes = v128.load(at);
    const starts = i8x16.bitmask(v128.or(inline.always(wordLanes(bytes)), bytes));
    if (starts === 0) {
      at += 16;
      continue;
    }
    let start = at + ctz(starts);
    if (start >= end) break;

    const first = load<u8>(start);
    if (first >= FIRST_NON_ASCII) {
      // `#` and `*` start a token only as the key of a keycap emoji, whose other characters are not ASCII.
      if (start > wordEnd && isKey(load<u8>(start - 1))) start--;
    } else {
      const stop = min(inline.always(copyAsciiRun(start, end, out)), end);
      if (stop - start <= (MAX_WORD_UNITS as usize) && !inline.always(mayGoOn(stop, end))) {
        wordStart = start;
        at = wordEnd = stop;
        if (first === UNDERSCORE && skipUnderscores(start, stop) === stop) continue;
        return (stop - start) as i32;
      }
      if (first === UNDERSCORE) {
        // Of a long line of underscores, only those within a word's length of its end can start a word.
        const lineEnd = skipUnderscores(start, end);
        if (lineEnd - start > (MAX_WORD_UNITS as usize)) start = lineEnd - MAX_WORD_UNITS;
      }
    }

    const length = matchRules(start, end, out);
    if (length > 0) return length;
    at = wordEnd;
  }
  wordEnd = end;
  return 0;
}

function lanesBetween(bytes: v128, first: u8, last: u8): v128 {
  return i8x16.le_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(last - first));
}

/** The lanes that hold an ASCII letter, a digit or an underscore. */
function wordLanes(bytes: v128): v128 {
  const letters = inline.always(lanesBetween(v128.or(bytes, i8x16.splat(0x20)), 0x61, 0x7a));
  const digits = inline.always(lanesBetween(bytes, 0x30, 0x39));
  return v128.or(v128.or(letters, digits), i8x16.eq(bytes, i8x16.splat(UNDERSCORE)));
}

function lowerCaseAscii(bytes: v128): v128 {
  const capitals = inline.always(lanesBetween(bytes, 0x41, 0x5a));
  return v128.or(bytes, v128.and(capitals, i8x16.splat(0x20)));
}

/** Lower-cases a run of word lanes to `out`. Gives its end, or a place past `end` or past the longest word. */
function copyAsciiRun(start: usize, end: usize, out: usize): usize {
  let length: usize = 0;
  do {
    const bytes = v128.load(start + length);
    v128.store(out + length, inline.always(lowerCaseAscii(bytes)));
    const run = ctz(~i8x16.bitmask(inline.always(wordLanes(bytes))));
    length += run;
    if (run < 16) break;
  } while (length <= (MAX_WORD_UNITS as usize) && start + length < end);
  return start + length;
}

/** Whether what follows a run of ASCII word characters could belong to the same token. */
function mayGoOn(stop: usize, end: usize): bool {
  if (stop === end) return false;
  const next = load<u8>(stop);
  if (next === SPACE) return false;
  if (next >= FIRST_NON_ASCII) return true;
  const joins = next === 0x27 || next === 0x2c || next === 0x2e || next === 0x3a || next === 0x3b; // ' , . : ;
  // Space and most punctuation sort below the digits, and nothing is joined to them.
  return joins && load<u8>(stop + 1) >= DIGIT_ZERO;
}

function skipUnderscores(start: usize, end: usize): usize {
  while (start < end && load<u8>(start) === UNDERSCORE) start++;
  return start;
}

/** Takes the longest token at `start` and gives its length at `out`, or steps over one character and gives 0. */
function matchRules(start: usize, end: usize, out: usize): i32 {
  const codePoint = decode(start, end);
  wordEnd = start + decodedBytes;
  const entry = entryOf(codePoint);
  const kind = breakOf(entry);

  let stop = start;
  if (kind === Break.Ideograph) stop = matchExactly(1, kind, start, end);
  else if (kind === Break.RegionalIndicator) stop = matchExactly(2, kind, start, end);
  else if (entry & SOUTH_EAST_ASIAN) stop = matchSouthEastAsian(start, end);
  else if (kind !== Break.Other) stop = matchWord(start, end);
  if (mayStartEmoji(codePoint, entry)) stop = max(stop, matchEmoji(start, end));
  if (stop === start) return 0;

  wordStart = start;
  wordEnd = stop;
  let written = out;
  for (let at = start; at < stop; at += decodedBytes) {
    written = encode(lowerCaseOf(entryOf(decode(at, stop))), written);
  }
  return (written - out) as i32;
}
