import type { Analyzer } from './analyzer.js';
import { splitWords } from './words.js';

/** An analyzer that is the kernels' tokenizer and a function of each word, which is what indexes fastest. */
export function wordAnalyzer(parts: Omit<Analyzer, 'tokens'>): Analyzer {
  const { wordRules, mapWord } = parts;
  return {
    ...parts,
    tokens(text) {
      const words = splitWords(text, wordRules);
      if (!mapWord) return words;
      return words.flatMap((word) => {
        const term = mapWord(word.term);
        return term === undefined ? [] : { ...word, term };
      });
    },
  };
}
