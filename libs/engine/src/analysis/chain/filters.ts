import { createRequire } from 'node:module';
import type * as Folder from 'fold-to-ascii';
import { EngineError } from '../../errors.js';
import { parseDecimal, showValue } from '../../schema/json-text.js';
import type { Token } from '../analyzer.js';
import { lowerCase } from '../characters.js';
import { ENGLISH_STOP_WORDS, porterStem, withoutPossessive } from '../english.js';
import { LANGUAGES } from '../languages/languages.js';
import { LIGHT_STEMMERS, type LightLanguage } from '../languages/light-stemmers.js';
import { snowballStemmer } from '../languages/snowball.js';
import { STOP_WORDS } from '../languages/stop-words.js';
import { cjkBigram } from './cjk-bigram.js';
import { customFilter } from './custom.js';
import type { FilterDefinition } from './definition.js';
import { eachToken, type Filter, type FilterContext } from './filter.js';
import {
  addToken,
  checkRange,
  flag,
  integer,
  isTexts,
  optional,
  partType,
  TEXT,
  TEXTS,
  type Option,
  type PartType,
} from './parts.js';
import { compilePattern, PATTERN } from './pattern.js';
import { synonyms, SYNONYM_RULES } from './synonyms.js';
import { GRAM_SIZES, gramSplitter } from './tokenizers.js';
import { WORD_DELIMITER_OPTIONS, wordDelimiter } from './word-delimiter.js';

const LANGUAGE_CODES = new Map(LANGUAGES.map(({ name, code }) => [name, code]));

const LANGUAGE: Option<string> = {
  expected: `one of ${[...LANGUAGE_CODES.keys()].join(', ')}`,
  test: (value) => LANGUAGE_CODES.has(value as string),
};
const LIGHT_LANGUAGE: Option<LightLanguage> = {
  expected: `one of ${Object.keys(LIGHT_STEMMERS).join(', ')}`,
  test: (value) => typeof value === 'string' && Object.hasOwn(LIGHT_STEMMERS, value),
};
const STOP_LIST: Option<string | readonly string[]> = {
  expected: `an array of strings, or ${LANGUAGE.expected}`,
  test: (value) => isTexts(value) || LANGUAGE.test(value),
};
const DELIMITER: Option<string> = {
  expected: 'a string that is not empty',
  test: (value) => TEXT.test(value) && value !== '',
};

const mapTerms = (map: (term: string) => string): Filter => eachToken((token) => (token.term = map(token.term)));

function stemTerms(stem: (term: string) => string): Filter {
  return eachToken((token) => {
    if (!token.keyword) token.term = stem(token.term);
  });
}

function dropTerms(isDropped: (term: string) => boolean): Filter {
  return eachToken((token) => {
    if (isDropped(token.term)) token.dropped = true;
  });
}

/** Replaces each token with others at its position. With none, it is dropped. */
function stackTerms(termsOf: (term: string) => string[]): Filter['apply'] {
  return (tokens) => {
    const stacked: Token[] = [];
    for (const token of tokens) {
      const terms = token.dropped ? [] : termsOf(token.term);
      if (terms.length === 0) addToken(stacked, { ...token, dropped: true });
      for (const term of terms) addToken(stacked, { ...token, term });
    }
    return stacked;
  };
}

/** `stemmer` would lower-case. Lucene keeps capitals and takes them for consonants, as it does these stand-ins. */
function porterKeepingCase(term: string): string {
  if (term === term.toLowerCase()) return porterStem(term);
  const masked = term.replace(/[^a-z]/g, (unit) => String.fromCharCode(0xe000 + (unit.charCodeAt(0) & 0xfff)));
  return porterStem(masked).replace(/[^a-z]/g, (_, at: number) => term[at]);
}

function stop({ words, ignoreCase }: { words: string | readonly string[]; ignoreCase: boolean }): Filter {
  const listOf = (language: string): Iterable<string> =>
    language === 'english' ? ENGLISH_STOP_WORDS : STOP_WORDS[LANGUAGE_CODES.get(language)!].split(' ');
  const keyOf = ignoreCase ? lowerCase : (term: string) => term;
  const keys = new Set(Array.from(typeof words === 'string' ? listOf(words) : words, keyOf));
  return dropTerms((term) => keys.has(keyOf(term)));
}

function asciiFolding({ preserveOriginal }: { preserveOriginal: boolean }): Filter {
  const folder = createRequire(import.meta.url)('fold-to-ascii') as typeof Folder;
  const fold = (term: string): string => (/^[ -~]*$/.test(term) ? term : folder.foldMaintaining(term.normalize('NFC')));
  if (!preserveOriginal) return { ...mapTerms(fold), normalize: fold };
  return { apply: stackTerms((term) => [...new Set([fold(term), term])]), normalize: fold };
}

function length({ min, max }: { min: number; max: number }): Filter {
  checkRange(min, max);
  return dropTerms((term) => term.length < min || term.length > max);
}

function keywordMarker({ words, pattern }: { words: readonly string[]; pattern: string | undefined }): Filter {
  const listed = new Set(words);
  const compiled = pattern === undefined ? undefined : compilePattern(pattern);
  return eachToken((token) => {
    if (listed.has(token.term) || compiled?.matches(token.term)) token.keyword = true;
  });
}

function gramFilter(onlyAtEdge: boolean): PartType<Filter, FilterContext> {
  return partType({ ...GRAM_SIZES, preserveOriginal: flag(false) }, ({ min, max, preserveOriginal }) => {
    const split = gramSplitter(min, max, onlyAtEdge);
    function gramsOf(term: string): string[] {
      const grams: Token[] = [];
      split(term, (start, end) => addToken(grams, { term: term.slice(start, end), position: 0, start, end }));
      const terms = grams.map((gram) => gram.term);
      return preserveOriginal && !terms.includes(term) ? [...terms, term] : terms;
    }
    return { apply: stackTerms(gramsOf) };
  });
}

function delimitedPayload({ delimiter }: { delimiter: string }): Filter {
  const { apply } = eachToken((token) => {
    const at = token.term.indexOf(delimiter);
    if (at < 0) return;
    const payload = Math.fround(Number(parseDecimal(token.term.slice(at + delimiter.length))));
    if (!Number.isFinite(payload)) {
      throw new EngineError('invalid-argument', `The payload of ${showValue(token.term)} is not a 32-bit float.`);
    }
    token.term = token.term.slice(0, at);
    token.payload = payload;
  });
  return { apply };
}

const MAX_INT = 2 ** 31 - 1;

export const FILTERS: Readonly<Record<FilterDefinition['type'], PartType<Filter, FilterContext>>> = {
  lowercase: partType({}, () => ({ ...mapTerms(lowerCase), normalize: lowerCase })),
  stop: partType({ words: optional(STOP_LIST, 'english'), ignoreCase: flag(false) }, stop),
  porter: partType({}, () => stemTerms(porterKeepingCase)),
  snowball: partType({ language: LANGUAGE }, ({ language }) => stemTerms(snowballStemmer(language))),
  lightStem: partType({ language: LIGHT_LANGUAGE }, ({ language }) => stemTerms(LIGHT_STEMMERS[language])),
  cjkBigram: partType({}, cjkBigram),
  possessive: partType({}, () => mapTerms(withoutPossessive)),
  asciiFolding: partType({ preserveOriginal: flag(false) }, asciiFolding),
  length: partType({ min: optional(integer(0, MAX_INT), 0), max: optional(integer(0, MAX_INT), MAX_INT) }, length),
  keywordMarker: partType(
    { words: optional(TEXTS, []), pattern: optional<string | undefined>(PATTERN, undefined) },
    keywordMarker,
  ),
  ngram: gramFilter(false),
  edgeNgram: gramFilter(true),
  wordDelimiter: partType(WORD_DELIMITER_OPTIONS, wordDelimiter),
  synonyms: partType({ rules: SYNONYM_RULES, ignoreCase: flag(false) }, synonyms),
  delimitedPayload: partType({ delimiter: optional(DELIMITER, '|') }, delimitedPayload),
  custom: partType({ name: TEXT }, ({ name }) => ({ apply: customFilter(name) })),
};
