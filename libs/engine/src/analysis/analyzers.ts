import { EngineError } from '../errors.js';
import type { Analyzer } from './analyzer.js';
import { lowerCase } from './characters.js';
import { englishTerm } from './english.js';
import { foldText, foldWord } from './languages/fold.js';
import { LANGUAGES, type Language } from './languages/languages.js';
import { wordAnalyzer } from './word-analyzer.js';

/** Finds the words of any language, and leaves them unstemmed. */
export const UNICODE_ANALYZER = 'unicode';

function foldingAnalyzer(name: string, mapFolded: (word: string) => string | undefined): Analyzer {
  return wordAnalyzer({
    name,
    wordRules: 'syllables',
    normalize: foldText,
    mapWord: (word) => mapFolded(foldWord(word)),
  });
}

function languageAnalyzer(name: string, { isStopWord, stem }: Language): Analyzer {
  return foldingAnalyzer(name, (word) => (isStopWord(word) ? undefined : stem(word)));
}

/** Stems every word, stop words too. A field that follows its documents' languages is indexed with these. */
export const stemAnalyzer = ({ name, stem }: Language): Analyzer => foldingAnalyzer(name, stem);

const ANALYZERS = new Map(
  [
    wordAnalyzer({ name: 'standard', wordRules: 'standard', normalize: lowerCase }),
    wordAnalyzer({ name: 'english', wordRules: 'standard', normalize: lowerCase, mapWord: englishTerm }),
    ...[UNICODE_ANALYZER, 'chinese', 'japanese', 'korean'].map((name) => foldingAnalyzer(name, (word) => word)),
    ...LANGUAGES.filter(({ code }) => code !== 'en').flatMap((language) =>
      [language.name, ...(language.code === 'pt' ? ['brazilian'] : [])].map((name) => languageAnalyzer(name, language)),
    ),
  ].map((analyzer) => [analyzer.name, analyzer]),
);

export function analyzerNamed(name: string): Analyzer {
  const analyzer = ANALYZERS.get(name);
  if (analyzer) return analyzer;
  const known = [...ANALYZERS.keys()].join(', ');
  throw new EngineError('invalid-schema', `There is no analyzer ${JSON.stringify(name)}. The analyzers are ${known}.`);
}
