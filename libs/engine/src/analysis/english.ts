import { stemmer } from 'stemmer';

const STOP_WORDS = new Set(
  `a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to
   was will with`.split(/\s+/),
);

const POSSESSIVE = /['\u2019\uff07]s$/;

/** Porter's rules also apply to a word that is only a suffix, which `stemmer` overlooks. */
const BARE_SUFFIX_STEMS = new Map([
  ['ies', 'i'],
  ['sses', 'ss'],
  ['eed', 'eed'],
  ['eeds', 'eed'],
]);

/** What Lucene's EnglishAnalyzer makes of a lower-cased word. */
export function englishTerm(word: string): string | undefined {
  const bare = word.replace(POSSESSIVE, '');
  return STOP_WORDS.has(bare) ? undefined : (BARE_SUFFIX_STEMS.get(bare) ?? stemmer(bare));
}
