import { checkRegexp } from '../automaton/regexp.js';
import { EngineError } from '../errors.js';
import { parseDecimal } from '../schema/json-text.js';
import { unescape } from './escapes.js';
import { syntaxError, type QueryToken } from './lexer.js';
import type { Bounds } from './query.js';

/** What a clause asks of a field, before the field's type and analyzer have their say. */
export type Operand =
  | { readonly kind: 'word' | 'prefix'; readonly text: string }
  | { readonly kind: 'phrase'; readonly raw: string; readonly slop: number }
  | { readonly kind: 'fuzzy'; readonly text: string; readonly maxEdits: number }
  | { readonly kind: 'wildcard' | 'regexp'; readonly pattern: string }
  | { readonly kind: 'range'; readonly bounds: Bounds<string> }
  | { readonly kind: 'exists' };

const MAX_EDITS = 2;
const MAX_SLOP = 2 ** 31 - 1;

export interface OperandDefaults {
  /** For a phrase with no number after it. Default 0. */
  readonly defaultSlop?: number;
  /** For a word with a bare `~`: the edits, or as a fraction the share that must stay. Default 2. */
  readonly defaultMaxEdits?: number;
}

/** Reads a word, pattern, phrase or regular expression. As in Lucene, a `~` that means nothing there is ignored. */
export function operandOf(
  token: QueryToken,
  tilde: QueryToken | undefined,
  { defaultSlop = 0, defaultMaxEdits = MAX_EDITS }: OperandDefaults = {},
): Operand {
  if (token.kind === 'pattern') return patternOperand(token.text);
  if (token.kind === 'regexp') return regexpOperand(token);
  if (token.kind === 'quoted') {
    return {
      kind: 'phrase',
      raw: token.text.slice(1, -1),
      slop: Math.min(Math.trunc(amount(tilde) ?? defaultSlop), MAX_SLOP),
    };
  }
  const text = unescape(token.text);
  return tilde ? { kind: 'fuzzy', text, maxEdits: editsOf(tilde, text, defaultMaxEdits) } : { kind: 'word', text };
}

function amount(tilde: QueryToken | undefined): number | undefined {
  const value = tilde && parseDecimal(tilde.text.slice(1));
  if (value === undefined) return undefined;
  if (value < 0) throw syntaxError('The number after "~" cannot be negative.', tilde!.position);
  return Math.abs(Number(value));
}

function editsOf(tilde: QueryToken, term: string, defaultMaxEdits: number): number {
  const value = Math.fround(amount(tilde) ?? defaultMaxEdits);
  // A fraction is the older form: the share of the word that must stay as it is.
  if (value > 0 && value < 1) return Math.min(Math.trunc((1 - value) * [...term].length), MAX_EDITS);
  if (!Number.isInteger(value)) throw syntaxError('The number of edits after "~" must be whole.', tilde.position);
  return Math.min(value, MAX_EDITS);
}

function patternOperand(raw: string): Operand {
  if (raw === '*') return { kind: 'exists' };
  const withoutEscapes = raw.replace(/\\./gs, '_');
  if (/^[^*?]+\*$/.test(withoutEscapes)) return { kind: 'prefix', text: unescape(raw.slice(0, -1)) };
  return { kind: 'wildcard', pattern: unescape(raw, (character) => character.replace(/[*?\\]/, '\\$&')) };
}

function regexpOperand({ text, position }: QueryToken): Operand {
  const raw = text.slice(1, -1).toWellFormed();
  try {
    checkRegexp(raw);
  } catch (error) {
    const { code, message, position: offset = 0 } = error as EngineError;
    throw new EngineError(code === 'too-complex' ? code : 'query-syntax', message, { position: position + 1 + offset });
  }
  return { kind: 'regexp', pattern: raw.replace(/\\./gs, (escape) => (escape === '\\/' ? '/' : escape)) };
}
