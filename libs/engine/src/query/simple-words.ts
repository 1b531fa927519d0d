import { usualEdits } from '../automaton/fuzzy.js';
import { EngineError } from '../errors.js';
import type { Operator } from '../schema/schema.js';
import { escapeQueryText } from './escapes.js';
import { fieldQuery, type SearchedField } from './field-query.js';
import type { Operand } from './operand.js';
import type { Query } from './query.js';
import type { Piece } from './simple-lexer.js';

/** Longer words are not taken for prefixes or misspellings, so their automata stay small. */
const LONGEST_PREFIX = 255;
const LONGEST_FUZZY = 64;

const SIDES = { '>': 'gt', '>=': 'gte', '<': 'lt', '<=': 'lte' } as const;
/** In these, a run of letters may be a whole sentence. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** `dropped`: analysis left nothing of the text. `unfit`: the field's type cannot take it. */
export type Reading = Query | 'dropped' | 'unfit';

export const isQuery = (reading: Reading): reading is Query => typeof reading === 'object';

export const anyOf = (should: Query[]): Query => (should.length === 1 ? should[0] : { type: 'boolean', should });

/** What a word or phrase of the simple syntax means in one field. */
export class FieldReader {
  constructor(
    private readonly field: SearchedField,
    private readonly operator: Operator,
  ) {}

  read({ kind, text, slop = 0, field }: Piece): Reading {
    if (kind === 'phrase') return this.phrase(text, slop);
    if (field !== undefined) {
      if (text === '*') return this.ask({ kind: 'exists' });
      const [, side, bound] = /^([<>]=?)(.{1,255})$/su.exec(text) ?? [];
      if (side) return this.ask({ kind: 'range', bounds: { [SIDES[side as keyof typeof SIDES]]: bound } });
    }
    if (text.endsWith('*')) return this.prefix(text.replace(/\*{1,8}$/, ''));
    const [, word, edits] = (text.length <= LONGEST_FUZZY && /^([\p{L}\p{M}\p{N}]+)~(\d?)$/u.exec(text)) || [];
    if (word)
      return this.ask({
        kind: 'fuzzy',
        text: word,
        maxEdits: edits ? Math.min(Number(edits), 2) : usualEdits(word.length),
      });
    return this.word(text);
  }

  /** The word itself, which scores higher, or any that starts with it. Of "wi-f", only the "f" may be unfinished. */
  prefix(text: string): Reading {
    const whole = this.word(text);
    if (text.length > LONGEST_PREFIX || !/[\p{L}\p{N}]/u.test(text)) return whole;
    const readings = [whole, this.ask({ kind: 'prefix', text })];
    const [, head, tail] = /^(.*[^\p{L}\p{M}\p{N}])([\p{L}\p{M}\p{N}]+)$/su.exec(text) ?? [];
    if (head && this.field.definition.type === 'text') {
      const must = [this.word(head), this.ask({ kind: 'prefix', text: tail })].filter(isQuery);
      if (must.length > 0) readings.push({ type: 'boolean', must });
    }
    const found = readings.filter(isQuery);
    return found.length > 0 ? anyOf(found) : whole;
  }

  /** The parts of an address, a path or a hyphenated word must stand together. */
  private word(text: string): Reading {
    const takesPhrase = this.field.definition.positions !== false && !UNSPACED.test(text);
    return takesPhrase ? this.phrase(text, 0) : this.ask({ kind: 'word', text });
  }

  private phrase(text: string, slop: number): Reading {
    return text === '' ? 'dropped' : this.ask({ kind: 'phrase', raw: escapeQueryText(text), slop });
  }

  private ask(operand: Operand): Reading {
    try {
      const query = fieldQuery(this.field, operand, this.operator);
      if (!query) return 'dropped';
      return query.type === 'mismatch' ? 'unfit' : query;
    } catch (error) {
      // A chain may refuse a text, and this syntax never fails.
      if (error instanceof EngineError) return 'unfit';
      throw error;
    }
  }
}
