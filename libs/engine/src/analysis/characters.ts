// Unicode's word-break classes, derived from the properties that regular expressions know. The exceptions are those
// of UAX #29 for Unicode 9, which Lucene 8's grammar is built on. Letters that Unicode has added since are letters
// here, where Lucene 8 drops them. assembly/analysis/characters.ts reads the entries.

const UNSPACED_SCRIPTS = ['Thai', 'Lao', 'Myanmar', 'Khmer', 'Talu', 'Tale', 'Lana', 'Tavt', 'Ahom']
  .map((script) => `\\p{sc=${script}}`)
  .join('');

/** Line_Break=Complex_Context: the letters and marks of scripts that put no space between words. */
const SOUTH_EAST_ASIAN = new RegExp(
  String.raw`(?=[${UNSPACED_SCRIPTS}])(?![\u17f0-\u17f9\u19e0-\u19ff\u1a7f])` +
    String.raw`[\p{L}\p{M}\p{So}\p{No}\u1aa0-\u1aad\uaade\uaadf]`,
  'u',
);

/** Unicode 17 took stars, chess pieces, cards and the like out of Extended_Pictographic. They stay tokens. */
const PICTOGRAPH = new RegExp(
  String.raw`[\p{Extended_Pictographic}\u2388\u2605\u2607-\u2612\u2614-\u2685\u2690-\u2705\u2708-\u2712\u2763-\u2767` +
    String.raw`\u{1f000}-\u{1f0ff}\u{1f10d}-\u{1f10f}\u{1f12f}\u{1f16c}-\u{1f16f}\u{1f1ad}\u{1f260}-\u{1f3fa}` +
    String.raw`\u{1f400}-\u{1f53d}\u{1f546}-\u{1f64f}\u{1f680}-\u{1f6ff}\u{1f774}-\u{1f77f}\u{1f7d5}-\u{1f7ff}` +
    String.raw`\u{1f8ae}-\u{1f8ff}\u{1f947}-\u{1fffd}]`,
  'u',
);

/** Pictures of several people took no skin tone in the emoji data that Lucene has. */
const TAKES_SKIN_TONE =
  /(?![\u{1f46a}-\u{1f46d}\u{1f46f}\u{1f48f}\u{1f491}\u{1f91d}\u{1f93c}])\p{Emoji_Modifier_Base}/u;

/** In the order of the kernel's `Break`, which starts at 1. */
const BREAKS = [
  'other',
  'letter',
  'hebrewLetter',
  'digit',
  'katakana',
  'connector',
  'midLetter',
  'midNumber',
  'midEither',
  'singleQuote',
  'doubleQuote',
  'extend',
  'regionalIndicator',
  'ideograph',
  'skinTone',
] as const;

type Break = (typeof BREAKS)[number];

/** The first pattern that matches gives the class. */
const BREAK_PATTERNS: readonly (readonly [Break, RegExp])[] = [
  ['singleQuote', /'/],
  ['doubleQuote', /"/],
  ['midEither', /[.\u2018\u2019\u2024\ufe52\uff07\uff0e]/],
  ['midLetter', /[:\u00b7\u02d7\u0387\u05f4\u2027\ufe13\ufe55\uff1a]/],
  ['midNumber', /[,;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe10\ufe14\ufe50\ufe54\uff0c\uff1b]/],
  ['connector', /[\p{Pc}\u202f]/u],
  ['skinTone', /\p{Emoji_Modifier}/u],
  ['regionalIndicator', /\p{Regional_Indicator}/u],
  ['extend', /(?!\u200b|\u{111c9})[\p{Grapheme_Extend}\p{Mc}\p{Cf}\u1cf2\u1cf3]/u],
  ['digit', /[\p{Nd}\u066b]/u],
  ['katakana', /[\p{sc=Katakana}\u3031-\u3035\u309b\u309c\u30a0\u30fc\uff70]/u],
  ['hebrewLetter', /(?=\p{sc=Hebrew})\p{Lo}/u],
  ['other', SOUTH_EAST_ASIAN],
  ['letter', /(?![\p{Ideographic}\p{sc=Hiragana}])[\p{Alphabetic}\u05f3]/u],
  ['ideograph', /[\p{sc=Han}\p{sc=Hiragana}]/u],
];

/** The letters of scripts in which a run of letters is not one word. Korean joins its particles to the word before. */
const SYLLABLE = new RegExp(
  String.raw`(?![\uff9e\uff9f])(?=[\p{L}\p{Nl}])[\p{scx=Han}\p{sc=Hiragana}\p{scx=Katakana}\p{sc=Hangul}${UNSPACED_SCRIPTS}]`,
  'u',
);

export const endsInSyllable = (text: string): boolean =>
  SYLLABLE.test([...text.normalize('NFKC').replace(/\p{M}/gu, '')].at(-1) ?? '');

/** The kernel's flags of the same names; it calls a pictograph `EMOJI`. */
const FLAG_PATTERNS: readonly (readonly [flag: number, RegExp])[] = [
  [0x10, SOUTH_EAST_ASIAN],
  [0x20, PICTOGRAPH],
  [0x40, TAKES_SKIN_TONE],
  [0x80, SYLLABLE],
];

const LOWER_CASE_SHIFT = 8;

/** The simple mapping, as in Java's `Character.toLowerCase`: it ignores context, and `İ` becomes a plain `i`. */
function lowerCaseCodePoint(character: string): number {
  return character.toLowerCase().codePointAt(0) ?? 0;
}

/** Lower-cases each code point by itself, as the tokenizer does. */
export function lowerCase(text: string): string {
  return text.replace(/\p{Changes_When_Lowercased}/gu, (capital) => String.fromCodePoint(lowerCaseCodePoint(capital)));
}

export const wordBreakOf = (character: string): Break =>
  BREAK_PATTERNS.find(([, pattern]) => pattern.test(character))?.[0] ?? 'other';

export const isSouthEastAsian = (character: string): boolean => SOUTH_EAST_ASIAN.test(character);

/** The tokenizer kernel calls this once for each code point that it meets. */
export function describeCharacter(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const name = wordBreakOf(character);
  let entry = (lowerCaseCodePoint(character) << LOWER_CASE_SHIFT) | (BREAKS.indexOf(name) + 1);
  for (const [flag, pattern] of FLAG_PATTERNS) if (pattern.test(character)) entry |= flag;
  return entry;
}
