import type { WordJoiner } from '../analysis/analyzer.js';
import { searchAnalyzerOf } from '../analysis/analyzers.js';
import { endsInSyllable } from '../analysis/characters.js';
import type { OrderedType } from '../schema/column-value.js';
import { roundDown, type DateResolution } from '../schema/date-resolution.js';
import { parseBoolean } from '../schema/field-values.js';
import type { FieldDefinition } from '../schema/field.js';
import { parseIsoDate } from '../schema/iso-date.js';
import { parseDecimal, showValue } from '../schema/json-text.js';
import type { Operator } from '../schema/schema.js';
import { unescape } from './escapes.js';
import type { Operand } from './operand.js';
import type { Bounds, Query } from './query.js';
import { phraseQuery, readingQuery, wordQuery, type Slot } from './text-query.js';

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
  const { type } = definition;
  if (type === 'stored') return mismatch(name, type, 'is not indexed, so it cannot be searched');
  if (operand.kind === 'exists') return { type: 'exists', field: name };
  if (type === 'geo') return mismatch(name, type, 'takes only *, which finds the documents that have a point');
  if (type !== 'text' && type !== 'keyword') return valueQuery(name, type, operand, definition.resolution);

  const analysis = type === 'text' && !verbatim ? searchAnalyzerOf(definition) : undefined;
  const normalize = (text: string): string => analysis?.normalize(text) ?? text;
  const hasPositions = definition.positions ?? true;
  switch (operand.kind) {
    case 'word':
      return analysis
        ? wordQuery({ name, hasPositions }, analysis, operand.text, operator)
        : termQuery(name, operand.text);
    case 'phrase': {
      if (type === 'keyword') return termQuery(name, unescape(operand.raw));
      const query = analysis
        ? phraseQuery(name, analysis.allTokens(unescape(operand.raw)), operand.slop)
        : readingQuery(name, verbatimSlots(operand.raw), operand.slop);
      return hasPositions || !query || !hasPhrase(query)
        ? query
        : mismatch(name, type, 'has no positions, so it cannot be searched for a phrase');
    }
    case 'prefix':
      // Such a script is indexed a character at a time, so any run of characters is found wherever a word has it.
      if (analysis?.words?.rules === 'syllables' && endsInSyllable(operand.text)) {
        return wordQuery({ name, hasPositions }, analysis, operand.text, 'and');
      }
      return { type: 'prefix', field: name, prefix: normalize(operand.text) };
    case 'wildcard':
      return { type: 'wildcard', field: name, pattern: normalizePattern(operand.pattern, normalize) };
    case 'regexp':
      return { type: 'regexp', field: name, pattern: normalizePattern(operand.pattern, normalize) };
    case 'fuzzy':
      return { type: 'fuzzy', field: name, term: normalize(operand.text), maxEdits: operand.maxEdits };
    case 'range': {
      const bounds = entriesOf(operand.bounds).map(([side, text]) => [side, normalize(text)] as const);
      return { type: 'termRange', field: name, ...Object.fromEntries(bounds) };
    }
  }
}

/** The most words outside quotes that a parser looks at for one synonym. */
export const MAX_JOINED_WORDS = 16;

/** The `joinedWords` of the fields' analyzers. Only a chain can have one. */
export function wordJoinersOf(fields: readonly SearchedField[]): WordJoiner[] {
  return fields
    .filter(
      ({ definition, verbatim }) => !verbatim && typeof (definition.searchAnalyzer ?? definition.analyzer) === 'object',
    )
    .flatMap(({ definition }) => searchAnalyzerOf(definition).joinedWords ?? []);
}

/** An escape, or a run with no ASCII punctuation but the apostrophe, which is nothing special in any pattern. */
const LITERAL = /\\.|[^!-&(-/:-@[-`{-~]+/gsu;
const PUNCTUATION = /[!-&(-/:-@[-`{-~]/g;

/**
 * Normalizes the literal parts of a wildcard pattern or a regular expression, so that no filter can change its syntax.
 * Leaves `\D`, `\S` and `\W` alone: in lower case they mean the opposite.
 */
export function normalizePattern(pattern: string, normalize: (text: string) => string): string {
  return pattern.replace(LITERAL, (part) => {
    const isEscape = part.startsWith('\\');
    const literal = isEscape ? part.slice(1) : part;
    const normal = isEscape && 'DSW'.includes(literal) ? literal : normalize(literal);
    return normal === literal ? part : normal.replace(PUNCTUATION, '\\$&');
  });
}

const mismatch = (field: string, type: string, problem: string): Mismatch => ({
  type: 'mismatch',
  problem: `The ${type} field ${showValue(field)} ${problem}.`,
});

const termQuery = (field: string, term: string): Query => ({ type: 'term', field, term });

const entriesOf = (bounds: Bounds<string>) => Object.entries(bounds) as [keyof Bounds<string>, string][];

/** Words parted by spaces, each with `|` between its alternatives, and `?` for a gap. */
function verbatimSlots(raw: string): Slot[] {
  const words: string[] = raw.match(/(?:\\.|[^\\ ])+/gs) ?? [];
  const termsOf = (word: string): string[] => word.match(/(?:\\.|[^\\|])+/gs)?.map((term) => unescape(term)) ?? [];
  return words.map((word) => ({ terms: word === '?' ? [] : termsOf(word), width: 1 }));
}

const hasPhrase = (query: Query): boolean =>
  query.type === 'boolean' ? query.should!.some(hasPhrase) : query.type === 'phrase' || query.type === 'multiPhrase';

const TAKES: Record<OrderedType, string> = {
  long: 'a number or a range such as [10 TO *]',
  double: 'a number or a range such as [0.5 TO *]',
  date: 'a date such as 2024-03 or "2024-03-05T14:30Z", or a range such as [2024-03-05 TO *]',
  boolean: 'true or false',
};

function valueQuery(field: string, type: OrderedType, operand: Operand, resolution?: DateResolution): Query | Mismatch {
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
    const bound = boundOf(type, side, text.trim());
    if (bound === undefined) return mismatch(field, type, `takes ${TAKES[type]}, not ${showValue(text)}`);
    bounds[side] =
      resolution && Number.isSafeInteger(bound) ? Number(roundDown(BigInt(bound), resolution) ?? bound) : bound;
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
