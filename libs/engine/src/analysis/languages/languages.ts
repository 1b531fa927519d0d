import { ENGLISH_STOP_WORDS, porterStem, withoutPossessive } from '../english.js';
import { brazilianStem } from './brazilian.js';
import { foldWord } from './fold.js';
import { snowballStemmer, type Stemmer } from './snowball.js';
import { STOP_WORDS } from './stop-words.js';

/** Its functions take words that have been through `foldWord`. */
export interface Language {
  /** In ISO 639-1. */
  readonly code: string;
  readonly name: string;
  readonly stem: Stemmer;
  readonly isStopWord: (word: string) => boolean;
}

export const ENGLISH: Language = {
  code: 'en',
  name: 'english',
  stem: (word) => porterStem(withoutPossessive(word)) || word,
  isStopWord: (word) => ENGLISH_STOP_WORDS.has(withoutPossessive(word)),
};

const SNOWBALL_NAMES = {
  ar: 'arabic',
  hy: 'armenian',
  eu: 'basque',
  ca: 'catalan',
  cs: 'czech',
  da: 'danish',
  nl: 'dutch',
  fi: 'finnish',
  fr: 'french',
  de: 'german',
  el: 'greek',
  hu: 'hungarian',
  ga: 'irish',
  it: 'italian',
  no: 'norwegian',
  pt: 'portuguese',
  ro: 'romanian',
  ru: 'russian',
  es: 'spanish',
  sv: 'swedish',
  ta: 'tamil',
  tr: 'turkish',
};

function snowballLanguage([code, name]: [string, string]): Language {
  let stopWords: Set<string> | undefined;
  return {
    code,
    name,
    stem: code === 'pt' ? brazilianStem : snowballStemmer(name),
    isStopWord: (word) => (stopWords ??= new Set(STOP_WORDS[code].split(' ').map(foldWord))).has(word),
  };
}

export const LANGUAGES: readonly Language[] = [ENGLISH, ...Object.entries(SNOWBALL_NAMES).map(snowballLanguage)];

const BY_TAG = new Map(
  LANGUAGES.flatMap((language) =>
    [language.code, language.name, ...(language.code === 'no' ? ['nb', 'nn'] : [])].map((tag) => [tag, language]),
  ),
);

/**
 * For a tag such as `pt`, `pt-BR` or `portuguese`. Any other language gets English. That suits Chinese, Japanese and
 * Korean too: their characters need no stemmer, and the Latin words among them are mostly English.
 */
export function languageOf(tag: string | undefined): Language {
  return BY_TAG.get(tag?.trim().toLowerCase().split(/[-_]/, 1)[0] ?? '') ?? ENGLISH;
}
