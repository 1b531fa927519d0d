// What the tokenizer knows of a code point, packed in 32 bits. src/analysis/characters.ts makes these entries.

/** The word-break classes of UAX #29 that take part in a token. No class is 0, so no entry is. */
export const enum Break {
  Other = 1,
  Letter,
  HebrewLetter,
  Digit,
  Katakana,
  Connector,
  MidLetter,
  MidNumber,
  MidEither,
  SingleQuote,
  DoubleQuote,
  Extend,
  RegionalIndicator,
  Ideograph,
  SkinTone,
}

const BREAK_MASK: u32 = 0xf;
export const SOUTH_EAST_ASIAN: u32 = 0x10;
export const EMOJI: u32 = 0x20;
export const TAKES_SKIN_TONE: u32 = 0x40;
const SYLLABLE: u32 = 0x80;
const LOWER_CASE_SHIFT: u32 = 8;

/** Must not allocate in the kernels' memory. */
declare function describeCharacter(codePoint: u32): u32;

/** Filled as characters are met. Pages that are never written take no physical memory. */
const ENTRIES = memory.data(0x110000 * 4, 16);

/** `SYLLABLE` while each character with that flag is a word of its own, and otherwise 0. */
let splitting: u32 = 0;

export function splitSyllables(on: bool): void {
  splitting = on ? SYLLABLE : 0;
}

/** The vowels and final consonants that follow an initial one in decomposed Hangul. */
function continuesSyllable(codePoint: u32): bool {
  return codePoint >= 0x1160 && codePoint <= 0x11ff;
}

export function entryOf(codePoint: u32): u32 {
  const slot = ENTRIES + ((codePoint as usize) << 2);
  let entry = load<u32>(slot);
  if (entry === 0) {
    entry = describeCharacter(codePoint);
    store<u32>(slot, entry);
  }
  if (!(entry & splitting)) return entry;
  return (entry & ~(BREAK_MASK | SOUTH_EAST_ASIAN)) | (continuesSyllable(codePoint) ? Break.Extend : Break.Ideograph);
}

export function breakOf(entry: u32): Break {
  return entry & BREAK_MASK;
}

export function lowerCaseOf(entry: u32): u32 {
  return entry >>> LOWER_CASE_SHIFT;
}
