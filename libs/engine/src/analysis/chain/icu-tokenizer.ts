// Words as Lucene's ICUTokenizer finds them: each script by its own rules, and those without spaces by dictionary.
import { isJsonObject, showValue } from '../../schema/json-text.js';
import { RuleMachine } from '../break-rules/rule-machine.js';
import { parseBreakRules } from '../break-rules/rule-parser.js';
import { propertySet } from '../break-rules/unicode-properties.js';
import { splitWords } from '../words.js';
import { flag, invalidChain, optional, type Option, type Splitter } from './parts.js';

type ScriptRules = Readonly<Record<string, string>>;

const MAX_SCRIPTS = 16;
const MAX_RULES_LENGTH = 32_768;
const CJK = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;
const SOUTH_EAST_ASIAN = String.raw`\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const NO_SCRIPT = String.raw`\p{sc=Common}\p{sc=Inherited}`;
/** The segmenter's time grows with the square of a text's length. */
const PIECE = /.{1,1024}/gsu;

const SCRIPT_RULES: Option<ScriptRules> = {
  expected: `an object with break rules of at most ${MAX_RULES_LENGTH} characters for each of up to ${MAX_SCRIPTS} scripts`,
  test: (value) =>
    isJsonObject(value) &&
    Object.keys(value).length <= MAX_SCRIPTS &&
    Object.values(value).every((rules) => typeof rules === 'string' && rules.length <= MAX_RULES_LENGTH),
};

export const ICU_OPTIONS = { cjkAsWords: flag(true), rules: optional(SCRIPT_RULES, {}) };

const byUnicode: Splitter = (text, add) => splitWords(text, 'standard').forEach(({ start, end }) => add(start, end));

function byDictionary(): Splitter {
  const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
  return (text, add) => {
    for (const { index: base, 0: piece } of text.matchAll(PIECE)) {
      for (const { index, segment, isWordLike } of segmenter.segment(piece)) {
        if (isWordLike) add(base + index, base + index + segment.length);
      }
    }
  };
}

function byRules([script, rules]: [string, string]): { letters: string; split: Splitter } {
  if (!propertySet(`sc=${script}`) || /\W/.test(script)) throw invalidChain(`There is no script ${showValue(script)}.`);
  const machine = new RuleMachine(parseBreakRules(rules));
  return { letters: `\\p{sc=${script}}`, split: (text, add) => machine.split(text, add) };
}

export function icuSplitter({ cjkAsWords, rules }: { cjkAsWords: boolean; rules: ScriptRules }): Splitter {
  const kinds = Object.entries(rules).map(byRules);
  kinds.push({ letters: SOUTH_EAST_ASIAN + (cjkAsWords ? CJK : ''), split: byDictionary() });
  const special = kinds.map(({ letters }) => letters).join('');
  const letter = new RegExp(
    `${kinds.map(({ letters }) => `([${letters}])`).join('|')}|([^${special}${NO_SCRIPT}])`,
    'gu',
  );
  const splitters = [...kinds.map(({ split }) => split), byUnicode];

  // Digits, spaces and punctuation have no script, and belong to the run that they are in.
  return (text, add) => {
    let start = 0;
    let current: Splitter | undefined;
    const endRun = (end: number): void =>
      (current ?? byUnicode)(text.slice(start, end), (from, to) => add(start + from, start + to));
    for (const match of text.matchAll(letter)) {
      const split = splitters[match.indexOf(match[0], 1) - 1];
      if (current && split !== current) {
        endRun(match.index);
        start = match.index;
      }
      current = split;
    }
    endRun(text.length);
  };
}
