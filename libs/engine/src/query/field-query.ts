import type { Analyzer, Token } from '../analysis/analyzer.js';
import { analyzerNamed } from '../analysis/analyzers.js';
import { endsInSyllable } from '../analysis/characters.js';
import { groupIntoWords } from '../analysis/languages/unspaced-words.js';
import type { OrderedType } from '../schema/column-value.js';
import { parseBoolean } from '../schema/field-values.js';
import type { FieldDefinition } from '../schema/field.js';
import { parseIsoDate } from '../schema/iso-date.js';
import { parseDecimal, showValue } from '../schema/json-text.js';
import { DEFAULT_ANALYZER, type Operator } from '../schema/schema.js';
import { unescape } from './escapes.js';
import type { Operand } from './operand.js';
import type { Bounds, Query } from './query.js';

export interface SearchedField {
  readonly name: string;
  readonly definition: FieldDefinition;
  readonly boost: number;
  /** Whether words are index terms already, as after `name::`. */
  readonly verbatim?: boolean;
}

/** The field's type cannot take the operand. */
export interface Mismatch {
  readonly type: 'mismatch';
  readonly problem: string;
}

/** The query for an operand in one field, or `undefined` if analysis leaves no term of it. */
export function fieldQuery(field: SearchedField, operand: Operand, operator: Operator): Query | Mismatch | undefined {
  const { name, definition, verbatim } = field;
  const { type, analyzer = DEFAULT_ANALYZER } = definition;
  if (type === 'stored') return mismatch(name, type, 'is not indexed, so it cannot be searched');
  if (operand.kind === 'exists') return { type: 'exists', field: name };
  if (type === 'geo') return mismatch(name, type, 'takes only *, which finds the documents that have a point');
  if (type !== 'text' && type !== 'keyword') return valueQuery(name, type, operand);

  const analysis = type === 'text' && !verbatim ? analyzerNamed(analyzer) : undefined;
  const normalize = (text: string): string => analysis?.normalize(text) ?? text;
  switch (operand.kind) {
    case 'word':
      return analysis ? wordQuery(name, analysis, operand.text, operator) : termQuery(name, operand.text);
    case 'phrase':
      if (type === 'keyword') return termQuery(name, unescape(operand.raw));
      return phraseQuery(name, analysis?.tokens(unescape(operand.raw)) ?? verbatimTokens(operand.raw), operand.slop);
    case 'prefix':
      // Such a script is indexed a character at a time, so any run of characters is found wherever a word has it.
      if (analysis?.wordRules === 'syllables' && endsInSyllable(operand.text)) {
        return phraseQuery(name, analysis.tokens(operand.text), 0);
      }
      return { type: 'prefix', field: name, prefix: normalize(operand.text) };
    case 'wildcard':
      return { type: 'wildcard', field: name, pattern: normalize(operand.pattern) };
    case 'regexp':
      return { type: 'regexp', field: name, pattern: normalizeRegexp(operand.pattern, normalize) };
    case 'fuzzy':
      return { type: 'fuzzy', field: name, term: normalize(operand.text), maxEdits: operand.maxEdits };
    case 'range': {
      const bounds = entriesOf(operand.bounds).map(([side, text]) => [side, normalize(text)] as const);
      return { type: 'termRange', field: name, ...Object.fromEntries(bounds) };
    }
  }
}

/** Leaves `\D`, `\S` and `\W` alone: in lower case they mean the opposite. */
export function normalizeRegexp(pattern: string, normalize: (text: string) => string): string {
  return pattern.replace(/\\.|[^\\]+/gsu, (part) => (/^\\[DSW]$/.test(part) ? part : normalize(part)));
}

const mismatch = (field: string, type: string, problem: string): Mismatch => ({
  type: 'mismatch',
  problem: `The ${type} field ${showValue(field)} ${problem}.`,
});

const termQuery = (field: string, term: string): Query => ({ type: 'term', field, term });

const entriesOf = (bounds: Bounds<string>) => Object.entries(bounds) as [keyof Bounds<string>, string][];

function wordQuery(field: string, analyzer: Analyzer, text: string, operator: Operator): Query | undefined {
  const tokens = analyzer.tokens(text);
  const words = analyzer.wordRules === 'syllables' ? groupIntoWords(tokens, text) : tokens.map((token) => [token]);
  const terms = words.flatMap((word) => phraseQuery(field, word, 0) ?? []);
  if (terms.length <= 1) return terms[0];
  return operator === 'and' ? { type: 'boolean', must: terms } : { type: 'boolean', should: terms };
}

type PlacedTerm = Pick<Token, 'term' | 'position'>;

/** Terms parted by spaces, with `?` for a gap. */
function verbatimTokens(raw: string): PlacedTerm[] {
  const words: string[] = raw.match(/(?:\\.|[^\\ ])+/gs) ?? [];
  return words.flatMap((word, position) => (word === '?' ? [] : { term: unescape(word), position }));
}

function phraseQuery(field: string, tokens: PlacedTerm[], slop: number): Query | undefined {
  if (tokens.length === 0) return undefined;
  if (tokens.length === 1) return termQuery(field, tokens[0].term);
  const positions = tokens.map(({ position }) => position - tokens[0].position);
  return {
    type: 'phrase',
    field,
    terms: tokens.map(({ term }) => term),
    ...(positions.at(-1) !== tokens.length - 1 && { positions }),
    ...(slop > 0 && { slop }),
  };
}

const TAKES: Record<OrderedType, string> = {
  long: 'a number or a range such as [10 TO *]',
  double: 'a number or a range such as [0.5 TO *]',
  date: 'a date such as 2024-03 or "2024-03-05T14:30Z", or a range such as [2024-03-05 TO *]',
  boolean: 'true or false',
};

function valueQuery(field: string, type: OrderedType, operand: Operand): Query | Mismatch {
  let texts: Bounds<string>;
  if (operand.kind === 'range') {
    texts = operand.bounds;
  } else if (operand.kind === 'word' || operand.kind === 'phrase') {
    const text = operand.kind === 'phrase' ? unescape(operand.raw) : operand.text;
    texts = { gte: text, lte: text };
  } else {
    return mismatch(field, type, `takes ${TAKES[type]}, not a ${operand.kind} query`);
  }

  const bounds: { -readonly [Side in keyof Bounds<string>]?: number | bigint } = {};
  for (const [side, text] of entriesOf(texts)) {
    bounds[side] = boundOf(type, side, text.trim());
    if (bounds[side] === undefined) return mismatch(field, type, `takes ${TAKES[type]}, not ${showValue(text)}`);
  }
  return { type: 'range', field, ...bounds };
}

function boundOf(type: OrderedType, side: keyof Bounds<string>, text: string): number | bigint | undefined {
  if (type === 'boolean') return parseBoolean(text);
  // A date is included or left out as a whole, whether it names a year or a second.
  const span = type === 'date' ? parseIsoDate(text) : undefined;
  if (span) return side === 'gte' || side === 'lt' ? span.first : span.last;
  const value = parseDecimal(text);
  return value === 0 ? 0 : value;
}
