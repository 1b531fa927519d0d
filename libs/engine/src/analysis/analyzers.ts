import { EngineError } from '../errors.js';
import type { Analyzer } from './analyzer.js';
import { lowerCase } from './characters.js';
import { englishTerm } from './english.js';
import { splitWords } from './words.js';

function wordAnalyzer(name: string, mapWord?: Analyzer['mapWord']): Analyzer {
  return {
    name,
    mapWord,
    normalize: lowerCase,
    tokens(text) {
      const words = splitWords(text);
      if (!mapWord) return words;
      return words.flatMap((word) => {
        const term = mapWord(word.term);
        return term === undefined ? [] : { ...word, term };
      });
    },
  };
}

const ANALYZERS = [wordAnalyzer('standard'), wordAnalyzer('english', englishTerm)];

export function analyzerNamed(name: string): Analyzer {
  const analyzer = ANALYZERS.find((candidate) => candidate.name === name);
  if (analyzer) return analyzer;
  const known = ANALYZERS.map((candidate) => candidate.name).join(', ');
  throw new EngineError('invalid-schema', `unknown analyzer ${JSON.stringify(name)}: the analyzers are ${known}`);
}
