import { liveTokens, type Analyzer, type Token, type WordAnalysis } from './analyzer.js';
import { splitWords } from './words.js';

export function wordAnalyzer(words: WordAnalysis, normalize: Analyzer['normalize']): Analyzer {
  const { rules, map } = words;
  function allTokens(text: string): Token[] {
    const tokens = splitWords(text, rules);
    if (!map) return tokens;
    for (const token of tokens) {
      const term = map(token.term);
      if (term === undefined) token.dropped = true;
      else token.term = term;
    }
    return tokens;
  }
  return { words, normalize, allTokens, tokens: map ? (text) => liveTokens(allTokens(text)) : allTokens };
}
