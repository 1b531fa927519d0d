import type { Token } from '../analyzer.js';
import { splitWords } from '../words.js';
import { customTokenizer } from './custom.js';
import type { TokenizerDefinition } from './definition.js';
import { ICU_OPTIONS, icuSplitter } from './icu-tokenizer.js';
import { addToken, checkRange, integer, optional, partType, TEXT, type PartType, type Splitter } from './parts.js';
import { checkGroup, compilePattern, PATTERN } from './pattern.js';

export type Tokenizer = (text: string) => Token[];

/** As in Lucene. It is also the most that the kernels' tokenizer takes for one word. */
export const MAX_WORD_LENGTH = 255;

function tokenizer(split: Splitter): Tokenizer {
  return (text) => {
    const tokens: Token[] = [];
    split(text, (start, end) => {
      if (end > start) addToken(tokens, { term: text.slice(start, end), position: tokens.length, start, end });
    });
    return tokens;
  };
}

const characterEnd = (text: string, at: number): number => at + (text.codePointAt(at)! > 0xffff ? 2 : 1);

/** Where a piece of `length` units ends, or one further so as not to part a surrogate pair. */
const pieceEnd = (text: string, start: number, length: number): number => characterEnd(text, start + length - 1);

function standard({ maxLength }: { maxLength: number }): Tokenizer {
  return tokenizer((text, add) => {
    for (const { start, end } of splitWords(text, 'standard')) {
      if (end - start <= maxLength) {
        add(start, end);
        continue;
      }
      // Each piece has to be a word by itself, so none starts or ends with the punctuation that joined it.
      for (let at = start; at < end;) {
        const limit = Math.min(end, pieceEnd(text, at, maxLength));
        const [word] = splitWords(text.slice(at, limit), 'standard') as (Token | undefined)[];
        if (word?.start === 0) add(at, at + word.end);
        at = word ? at + (word.start || word.end) : limit;
      }
    }
  });
}

function runsOf(run: RegExp): (options: { maxLength: number }) => Tokenizer {
  return ({ maxLength }) =>
    tokenizer((text, add) => {
      for (const { index, 0: found } of text.matchAll(run)) {
        const end = index + found.length;
        for (let at = index; at < end;) add(at, (at = Math.min(end, pieceEnd(text, at, maxLength))));
      }
    });
}

/** As Java has it: the no-break spaces are not white space, and the four separator controls are. */
// eslint-disable-next-line no-control-regex -- those four controls
const NOT_WHITESPACE = /[^\t-\r\x1c- \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]+/g;

function pattern({ pattern: source, group }: { pattern: string; group: number | undefined }): Tokenizer {
  const compiled = compilePattern(source);
  checkGroup(compiled, group ?? 0);
  return tokenizer((text, add) => {
    let after = 0;
    for (const match = compiled.matcher(text); match.find(); after = match.end()) {
      if (group === undefined) add(after, match.start());
      else add(match.start(group), match.end(group));
    }
    if (group === undefined) add(after, text.length);
  });
}

export const GRAM_SIZES = { min: optional(integer(1, 255), 1), max: optional(integer(1, 255), 2) };

/** Runs of `min` to `max` characters, by start and then by length. */
export function gramSplitter(min: number, max: number, onlyAtEdge: boolean): Splitter {
  checkRange(min, max);
  return (text, add) => {
    for (let start = 0; start < (onlyAtEdge ? 1 : text.length); start = characterEnd(text, start)) {
      for (let size = 1, end = start; size <= max && end < text.length; size++) {
        end = characterEnd(text, end);
        if (size >= min) add(start, end);
      }
    }
  };
}

const upTo = (most: number) => ({ maxLength: optional(integer(1, most), MAX_WORD_LENGTH) });

export const TOKENIZERS: Readonly<Record<TokenizerDefinition['type'], PartType<Tokenizer>>> = {
  standard: partType(upTo(MAX_WORD_LENGTH), standard),
  whitespace: partType(upTo(8192), runsOf(NOT_WHITESPACE)),
  letter: partType(upTo(8192), runsOf(/\p{L}+/gu)),
  keyword: partType({}, () => tokenizer((text, add) => add(0, text.length))),
  icu: partType(ICU_OPTIONS, (options) => tokenizer(icuSplitter(options))),
  pattern: partType({ pattern: PATTERN, group: optional<number | undefined>(integer(0, 1000), undefined) }, pattern),
  ngram: partType(GRAM_SIZES, ({ min, max }) => tokenizer(gramSplitter(min, max, false))),
  edgeNgram: partType(GRAM_SIZES, ({ min, max }) => tokenizer(gramSplitter(min, max, true))),
  custom: partType({ name: TEXT }, ({ name }) => customTokenizer(name)),
};
