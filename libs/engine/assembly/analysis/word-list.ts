// Hands words to TypeScript many at a time, leaving out those that it has said it does not want.
import { nextWord, startWords, wordEnd, wordStart } from './tokenizer';
import { utf16Length } from './utf8';

/** One entry of the list. src/analysis/words.ts reads it. */
@unmanaged
class ListedWord {
  /** In UTF-16 units from the start of the text. */
  start: i32;
  end: i32;
  position: i32;
  /** Where the word's lower-cased bytes end. They start where those of the entry before end. */
  bytesEnd: usize;
}

/**
 * Short words that are not wanted, one zero-padded vector each. A word has one slot and evicts what was there, so
 * a miss costs only a second question to TypeScript.
 */
@unmanaged
class UnwantedWords {
  slotMask: u32;

  @inline static key(word: usize, length: i32): v128 {
    const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    return v128.and(v128.load(word), i8x16.lt_s(lanes, i8x16.splat(length as i8)));
  }

  @inline slotOf(key: v128): usize {
    const folded = i64x2.extract_lane(key, 0) + i64x2.extract_lane(key, 1) * 31;
    const hash = (((folded ^ (folded >>> 29)) * 0x9e3779b97f4a7c15) >>> 40) as u32;
    return changetype<usize>(this) + 16 + ((hash & this.slotMask) << 4);
  }

  @inline has(word: usize, length: i32): bool {
    if (length > 16) return false;
    const key = UnwantedWords.key(word, length);
    return !v128.any_true(v128.xor(key, v128.load(this.slotOf(key))));
  }
}

/** Makes an empty set. `slots` is a power of two. Free it with `release`. */
export function createUnwantedWords(slots: u32): usize {
  const bytes = (slots + 1) << 4;
  const set = heap.alloc(bytes);
  memory.fill(set, 0, bytes);
  changetype<UnwantedWords>(set).slotMask = slots - 1;
  return set;
}

export function addUnwantedWord(set: usize, word: usize, length: i32): void {
  if (length > 16) return;
  const key = UnwantedWords.key(word, length);
  v128.store(changetype<UnwantedWords>(set).slotOf(key), key);
}

/**
 * Lists the words of well-formed UTF-8 that start before `stop` and are not in the set `unwanted`, which may be 0.
 * Gives their number. One more entry follows them, with the `start` and `position` from which to go on.
 */
export function listWords(text: usize, stop: usize, end: usize, unwanted: usize, bytes: usize, list: usize): i32 {
  let entry = changetype<ListedWord>(list);
  let count = 0;
  let position = 0;
  let offset = 0;
  let counted = text;
  let resume = stop;
  startWords(text, end);
  for (let length = nextWord(bytes); length > 0 && wordStart < stop; length = nextWord(bytes), position++) {
    resume = max(stop, wordEnd);
    if (unwanted !== 0 && changetype<UnwantedWords>(unwanted).has(bytes, length)) continue;
    entry.start = offset += utf16Length(counted, wordStart);
    entry.end = offset += utf16Length(wordStart, wordEnd);
    entry.position = position;
    entry.bytesEnd = bytes += length;
    entry = changetype<ListedWord>(list + ++count * offsetof<ListedWord>());
    counted = wordEnd;
  }
  entry.start = offset + utf16Length(counted, resume);
  entry.position = position;
  return count;
}
