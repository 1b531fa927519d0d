// Checks positions, for docs that are already known to hold every word of a phrase.
import { intAt } from '../byte-list';
import { PostingsCursor } from '../codec/postings-cursor';
import { scoreAt, setEntry } from './batch';
import { Bm25 } from './bm25';

/** One word of a phrase. An array of them is in the phrase's order. */
@unmanaged
class Word {
  /** Where its positions come from. Without one, they are listed from `listed` up to `listedEnd`. */
  cursor: PostingsCursor;
  listed: usize;
  listedEnd: usize;
  /** Its place in the phrase. */
  offset: i32;
  /** The same number for the words of the phrase that share a term, or -1 for a word that is not repeated. */
  repeatGroup: i32;
  /** The doc's place in the cursor's block. */
  slot: i32;
  /** Where the phrase would start, going by this word's current position. */
  start: i32;

  @inline static at(words: usize, index: i32): Word {
    return changetype<Word>(words + index * offsetof<Word>());
  }

  @inline advance(): bool {
    if (changetype<usize>(this.cursor) === 0) return this.advanceInList();
    if (this.cursor.positionsLeft === 0) return false;
    this.start = this.cursor.nextPosition() - this.offset;
    return true;
  }

  advanceInList(): bool {
    if (this.listed === this.listedEnd) return false;
    this.start = load<i32>(this.listed) - this.offset;
    this.listed += 4;
    return true;
  }
}

export const PHRASE_WORD_BYTES: i32 = offsetof<Word>();

export function setPhraseWord(words: usize, index: i32, cursor: usize, offset: i32, repeatGroup: i32): void {
  const word = Word.at(words, index);
  word.cursor = PostingsCursor.at(cursor);
  word.offset = offset;
  word.repeatGroup = repeatGroup;
}

/** Keeps the candidates that hold the phrase and then score above `floor`, and adds its score. */
export function requirePhrase(
  words: usize,
  count: i32,
  slop: i32,
  bm25Pointer: usize,
  batch: usize,
  size: i32,
  floor: f64,
): i32 {
  const bm25 = Bm25.at(bm25Pointer);
  let kept = 0;
  for (let i = 0; i < size; i++) {
    const doc = intAt(batch, i);
    const before = scoreAt(batch, i);
    inline.always(findSlots(words, count, doc));
    if (!bm25.isConstant && before + bm25.score(doc, highestFreq(words, count, slop)) <= floor) continue;
    const freq = countMatches(words, count, slop, bm25.isConstant);
    const score = before + (bm25.isConstant ? bm25.weight : bm25.score(doc, freq));
    setEntry(batch, kept, doc, score);
    kept += (<i32>(freq > 0)) & (<i32>(score > floor));
  }
  return kept;
}

/** For a word with no cursor: its positions in the next doc, of which there must be at least one. */
export function setWordPositions(words: usize, index: i32, positions: usize, count: i32): void {
  Word.at(words, index).listed = positions;
  Word.at(words, index).listedEnd = positions + count * 4;
}

export function listedPhraseFreq(words: usize, count: i32, slop: i32): f32 {
  return countMatches(words, count, slop, false);
}

function findSlots(words: usize, count: i32, doc: i32): void {
  for (let i = 0; i < count; i++) {
    const word = Word.at(words, i);
    word.cursor.moveTo(doc);
    word.slot = word.cursor.slotOf(doc);
  }
}

/**
 * An exact match uses up a position of every word. Any other counts a half at most, and each after the first uses up a
 * position of some word. Two different words take turns at that, so they match at most twice as often as either occurs.
 */
function highestFreq(words: usize, count: i32, slop: i32): f32 {
  let fewest = i32.MAX_VALUE;
  let total = 0;
  for (let i = 0; i < count; i++) {
    const word = Word.at(words, i);
    const freq = word.cursor.freqAt(word.slot);
    fewest = min(fewest, freq);
    total += freq;
  }
  if (slop === 0) return <f32>fewest;
  let matches = total - count + 1;
  if (count === 2 && Word.at(words, 0).repeatGroup < 0) matches = min(matches, 2 * fewest);
  return <f32>(fewest + matches) / 2;
}

function countMatches(words: usize, count: i32, slop: i32, oneIsEnough: bool): f32 {
  for (let i = 0; i < count; i++) {
    const word = Word.at(words, i);
    if (changetype<usize>(word.cursor) !== 0) word.cursor.startPositions(word.slot);
    word.advance();
  }
  return slop === 0 ? <f32>exactFreq(words, count, oneIsEnough) : sloppyFreq(words, count, slop, oneIsEnough);
}

/** Goes round the words, bringing each up to the latest start, until all of them agree on one. */
function exactFreq(words: usize, count: i32, oneIsEnough: bool): i32 {
  let freq = 0;
  let target = Word.at(words, 0).start;
  let agreed = 1;
  let i = 0;
  while (true) {
    i = select(0, i + 1, i + 1 === count);
    const word = Word.at(words, i);
    while (word.start < target) if (!word.advance()) return freq;
    agreed = select(agreed + 1, 1, word.start === target);
    target = word.start;
    if (agreed < count) continue;
    freq++;
    if (oneIsEnough || !word.advance()) return freq;
    agreed = 1;
    target = word.start;
  }
}

/**
 * Lucene's sloppy frequency. The words' starts span a distance. The earliest word moves on for as long as it stays
 * earliest, the shortest span seen on the way is one match, and then the new earliest word takes its turn.
 */
function sloppyFreq(words: usize, count: i32, slop: i32, oneIsEnough: bool): f32 {
  for (let i = 1; i < count; i++) if (Word.at(words, i).repeatGroup >= 0 && !separateRepeats(words, count, i)) return 0;
  let freq: f32 = 0;
  for (let exhausted = false; !exhausted;) {
    const first = earliestWord(words, count, -1);
    const word = Word.at(words, first);
    const next = Word.at(words, earliestWord(words, count, first)).start;
    let distance = latestStart(words, count) - word.start;
    for (;;) {
      exhausted = !word.advance() || (word.repeatGroup >= 0 && !separateRepeats(words, count, first));
      if (exhausted || word.start > next) break;
      distance = min(distance, latestStart(words, count) - word.start);
    }
    if (distance > slop) continue;
    freq += 1 / (f32(distance) + 1);
    if (oneIsEnough) break;
  }
  return freq;
}

function earliestWord(words: usize, count: i32, except: i32): i32 {
  let earliest = <i32>(except === 0);
  for (let i = earliest + 1; i < count; i++) {
    if (i !== except && Word.at(words, i).start < Word.at(words, earliest).start) earliest = i;
  }
  return earliest;
}

function latestStart(words: usize, count: i32): i32 {
  let latest = i32.MIN_VALUE;
  for (let i = 0; i < count; i++) latest = max(latest, Word.at(words, i).start);
  return latest;
}

/** Two words of the phrase cannot stand on one position: the later in the phrase moves on, and may push another. */
function separateRepeats(words: usize, count: i32, moved: i32): bool {
  for (let other = 0; other < count; other++) {
    const a = Word.at(words, moved);
    const b = Word.at(words, other);
    if (other === moved || a.repeatGroup !== b.repeatGroup || a.start + a.offset !== b.start + b.offset) continue;
    moved = max(moved, other);
    if (!Word.at(words, moved).advance()) return false;
    other = -1;
  }
  return true;
}
