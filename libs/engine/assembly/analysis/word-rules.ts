// Each rule gives the end of its longest match at `start`, or `start` if it has none.
import { Break, breakOf, SOUTH_EAST_ASIAN } from './characters';
import { entry, lookFrom, readCharacter, readEnd } from './lookahead';

/** What a word so far ends with. It may stop in the states from `Letter` on. */
const enum After {
  Failed,
  Nothing,
  LeadingConnector,
  LetterAndMid,
  DigitAndMid,
  HebrewAndDoubleQuote,
  Letter,
  HebrewLetter,
  HebrewQuotation,
  Digit,
  Katakana,
  Connector,
}

function follow(state: After, next: Break): After {
  const isLetter = next === Break.Letter || next === Break.HebrewLetter;
  if (next === Break.Extend) return state === After.Nothing ? After.Failed : state;
  if (state === After.LetterAndMid) return isLetter ? After.Letter : After.Failed;
  if (state === After.DigitAndMid) return next === Break.Digit ? After.Digit : After.Failed;
  if (state === After.HebrewAndDoubleQuote) return next === Break.HebrewLetter ? After.HebrewQuotation : After.Failed;

  const begun = state >= After.Letter;
  if (next === Break.Connector) return begun ? After.Connector : After.LeadingConnector;
  if (next === Break.Katakana) return !begun || state >= After.Katakana ? After.Katakana : After.Failed;
  if (state === After.Katakana) return After.Failed;
  if (isLetter) return next === Break.Letter ? After.Letter : After.HebrewLetter;
  if (next === Break.Digit) return After.Digit;

  if (state === After.HebrewLetter && next === Break.SingleQuote) return After.HebrewQuotation;
  if (state === After.HebrewLetter && next === Break.DoubleQuote) return After.HebrewAndDoubleQuote;
  const joinsEither = next === Break.MidEither || next === Break.SingleQuote;
  if (state === After.Digit) return joinsEither || next === Break.MidNumber ? After.DigitAndMid : After.Failed;
  const afterLetter = state === After.Letter || state === After.HebrewLetter;
  return afterLetter && (joinsEither || next === Break.MidLetter) ? After.LetterAndMid : After.Failed;
}

/** Letters, digits and Katakana, and the punctuation that joins them: rules WB4 to WB13b of UAX #29. */
export function matchWord(start: usize, end: usize): usize {
  let matched = start;
  let state = After.Nothing;
  for (lookFrom(start, end); inline.always(readCharacter());) {
    state = follow(state, breakOf(entry));
    if (state === After.Failed) break;
    if (state >= After.Letter) matched = readEnd;
  }
  return matched;
}

/** Thai, Lao, Khmer and their like leave no space between words, so a whole run is one token. */
export function matchSouthEastAsian(start: usize, end: usize): usize {
  let matched = start;
  for (lookFrom(start, end); readCharacter(); matched = readEnd) {
    const extending = matched > start && breakOf(entry) === Break.Extend;
    if (!extending && !(entry & SOUTH_EAST_ASIAN)) break;
  }
  return matched;
}

/** Exactly `count` characters of one class, each with its marks: a Han character, or the two letters of a flag. */
export function matchExactly(count: i32, wanted: Break, start: usize, end: usize): usize {
  let matched = start;
  let found = 0;
  for (lookFrom(start, end); readCharacter();) {
    const next = breakOf(entry);
    if (next === wanted && found < count) found++;
    else if (next !== Break.Extend || found === 0) break;
    if (found === count) matched = readEnd;
  }
  return matched;
}
