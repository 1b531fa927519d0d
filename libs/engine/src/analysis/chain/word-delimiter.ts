import type { Token } from '../analyzer.js';
import type { WordDelimiterOptions } from './definition.js';
import type { Filter, FilterContext } from './filter.js';
import { flag } from './parts.js';
import { placed, replaceTokens, type Replacement } from './token-graph.js';

export const WORD_DELIMITER_OPTIONS = {
  generateWordParts: flag(true),
  generateNumberParts: flag(true),
  catenateWords: flag(false),
  catenateNumbers: flag(false),
  catenateAll: flag(false),
  splitOnCaseChange: flag(true),
  splitOnNumerics: flag(true),
  stemEnglishPossessive: flag(true),
  preserveOriginal: flag(false),
};

/** A stretch of a term. */
interface Part {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly isNumber: boolean;
}

const PLAIN_WORD = /^[A-Z]?[a-z]+$/;
const NUMBER = /^\p{N}/u;

/** Finds each part in turn. A part is letters and digits, up to a change that the options split on. */
function partPattern({ splitOnCaseChange, splitOnNumerics, stemEnglishPossessive }: WordDelimiterOptions): RegExp {
  const letter = String.raw`[\p{L}\p{M}]`;
  const character = String.raw`[\p{L}\p{M}\p{N}]`;
  const splits = [
    ...(splitOnCaseChange ? [String.raw`(?<=\p{Ll})\p{Lu}`] : []),
    ...(splitOnNumerics ? [String.raw`(?<=${letter})\p{N}|(?<=\p{N})${letter}`] : []),
  ];
  const unsplit = splits.length > 0 ? `(?!${splits.join('|')})` : '';
  const possessive = stemEnglishPossessive ? `(?:(?<=${letter})'[sS](?!${character}))?` : '';
  return new RegExp(`(${character}(?:${unsplit}${character})*)${possessive}`, 'gu');
}

function join(parts: readonly Part[]): Part {
  return { ...parts[0], text: parts.map(({ text }) => text).join(''), end: parts[parts.length - 1].end };
}

/** Neighbours that are all words or all numbers. */
function runsOf(parts: readonly Part[]): Part[][] {
  const runs: Part[][] = [];
  parts.forEach((part, i) => {
    if (i > 0 && parts[i - 1].isNumber === part.isNumber) runs[runs.length - 1].push(part);
    else runs.push([part]);
  });
  return runs;
}

function split(token: Token, parts: readonly Part[], options: WordDelimiterOptions): Replacement {
  // After a char filter or a stemmer the term may no longer line up with the text.
  const linesUp = token.end - token.start === token.term.length;
  const tokens: Token[] = [];
  let width = 0;
  function add({ text, start, end }: Part, from: number): void {
    width = Math.max(width, from + 1);
    const offsets = linesUp && { start: token.start + start, end: token.start + end };
    tokens.push(placed({ ...token, term: text, ...offsets }, from, width));
  }

  let isAllJoined = parts.length <= 1;
  for (const run of runsOf(parts)) {
    const { isNumber } = run[0];
    const generates = parts.length === 1 || (isNumber ? options.generateNumberParts : options.generateWordParts);
    const from = width;
    if (generates) for (const part of run) add(part, width);
    if (!(isNumber ? options.catenateNumbers : options.catenateWords) || (generates && run.length === 1)) continue;
    add(join(run), from);
    isAllJoined ||= run.length === parts.length;
  }
  if (options.catenateAll && !isAllJoined) add(join(parts), 0);

  width = Math.max(width, 1);
  if (options.preserveOriginal) tokens.unshift(placed(token, 0, width));
  if (tokens.length === 0) tokens.push(placed({ ...token, dropped: true }, 0, 1));
  return { count: 1, tokens, width };
}

/** Splits `Wi-Fi`, `PowerShot` and `SD500` into their parts, and joins those again on request. */
export function wordDelimiter(options: WordDelimiterOptions, { purpose }: FilterContext): Filter {
  const pattern = partPattern(options);
  function replacementOf(token: Token): Replacement | undefined {
    if (token.dropped || token.keyword || PLAIN_WORD.test(token.term)) return undefined;
    const parts = Array.from(token.term.matchAll(pattern), ({ index, 1: text }) => ({
      text,
      start: index,
      end: index + text.length,
      isNumber: NUMBER.test(text),
    }));
    return parts[0]?.text === token.term ? undefined : split(token, parts, options);
  }
  return { apply: (tokens) => replaceTokens(tokens, purpose, (index) => replacementOf(tokens[index])) };
}
