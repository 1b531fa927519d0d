import type { Token } from '../analyzer.js';
import type { Filter } from './filter.js';
import { addToken } from './parts.js';

const CJK = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}]+$/u;
const WIDE_OR_NARROW = /[\uff01-\uff5e\uff65-\uff9f]+/g;

const foldWidth = (text: string): string => text.replace(WIDE_OR_NARROW, (run) => run.normalize('NFKC'));

/** The characters of a token. One that folding has shortened has no offsets for each, so all get the token's. */
function charactersOf({ term, start, end }: Token): Token[] {
  const isExact = term.length === end - start;
  let at = start;
  return Array.from(term, (character) => {
    const from = at;
    at += character.length;
    return { term: character, position: 0, start: isExact ? from : start, end: isExact ? at : end };
  });
}

/** Each two neighbouring Chinese, Japanese or Korean characters become a token. One that has no neighbour stays. */
export function cjkBigram(): Filter {
  function apply(tokens: Token[]): Token[] {
    const result: Token[] = [];
    let position = -1;
    let before = -1;
    let run: Token[] = [];
    let runEnd = 0;
    function endRun(): void {
      if (run.length === 1) addToken(result, { ...run[0], position: ++position });
      for (let i = 1; i < run.length; i++) {
        const [first, second] = [run[i - 1], run[i]];
        addToken(result, { term: first.term + second.term, position: ++position, start: first.start, end: second.end });
      }
      run = [];
    }
    for (const token of tokens) {
      token.term = foldWidth(token.term);
      const isCjk = !token.dropped && CJK.test(token.term);
      if (!isCjk || token.start !== runEnd) endRun();
      if (isCjk) for (const character of charactersOf(token)) run.push(character);
      else addToken(result, { ...token, position: (position += token.position - before) });
      [before, runEnd] = [token.position, token.end];
    }
    endRun();
    return result;
  }
  return { apply, normalize: foldWidth };
}
