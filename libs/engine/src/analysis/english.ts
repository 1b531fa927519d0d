import { stemmer } from 'stemmer';

export const ENGLISH_STOP_WORDS: ReadonlySet<string> = new Set(
  `a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to
   was will with`.split(/\s+/),
);

const POSSESSIVE = /['\u2019\uff07][sS]$/;

/** Porter's rules also apply to a word that is only a suffix, which `stemmer` overlooks. */
const BARE_SUFFIX_STEMS = new Map([
  ['ies', 'i'],
  ['sses', 'ss'],
  ['eed', 'eed'],
  ['eeds', 'eed'],
]);

export const withoutPossessive = (word: string): string => word.replace(POSSESSIVE, '');

/** For a word in lower case. */
export const porterStem = (word: string): string => BARE_SUFFIX_STEMS.get(word) ?? stemmer(word);

/** What Lucene's EnglishAnalyzer makes of a lower-cased word. */
export function englishTerm(word: string): string | undefined {
  const bare = withoutPossessive(word);
  return ENGLISH_STOP_WORDS.has(bare) ? undefined : porterStem(bare);
}
